# These unit tests start the real renderer, which lies beside them.
$(BUILD)/unit-worker: | $(BUILD)/epaper-render $(MODULES)
