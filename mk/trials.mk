# The long forms of the reliability trials; `make test` runs the short ones.

.PHONY: trials
trials:
	@scripts/install-packages build run test
	@$(MAKE) --no-print-directory -j$(JOBS) all $(BUILD)/unit-store
	EPAPERD_LONG=1 $(BUILD)/unit-store 2>/dev/null
	EPAPERD_LONG=1 $(PYTEST) -s tests/integration/test_trials.py
