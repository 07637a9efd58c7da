# The long forms of the reliability trials; `make test` runs the short ones.

.PHONY: trials check-threads
trials:
	@scripts/install-packages build run test
	@$(MAKE) --no-print-directory -j$(JOBS) all
	EPAPERD_LONG=1 $(PYTEST) -s tests/integration/test_trials.py

THREADED := BUILD=$(BUILD)/tsan SANITIZE=thread CFLAGS='-O1 -g'
check-threads:
	@scripts/install-packages build run test
	@$(MAKE) --no-print-directory -j$(JOBS) $(THREADED) all
	@$(MAKE) --no-print-directory $(THREADED) check-integration
