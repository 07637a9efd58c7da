# These unit tests hold the clock: the object comes before the library, and so replaces its clock.
$(BUILD)/unit-display $(BUILD)/unit-store: $(call objects_of,tests/unit/held_clock.c)
