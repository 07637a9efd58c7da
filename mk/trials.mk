# The long forms of the reliability trials; `make test` runs the short ones.

.PHONY: trials
trials:
	@scripts/install-packages build run test
	@$(MAKE) --no-print-directory -j$(JOBS) all
	EPAPERD_LONG=1 $(PYTEST) -s tests/integration/test_trials.py
