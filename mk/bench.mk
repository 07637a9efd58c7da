# Each tests/bench/bench_NAME.py measures one thing beside its peer. One alone: make bench ONLY=NAME

BENCHES := $(sort $(wildcard tests/bench/bench_$(or $(ONLY),*).py))

.PHONY: bench
bench:
	@scripts/install-packages build run test bench
	@$(MAKE) --no-print-directory -j$(JOBS) all
	@status=0; for bench in $(BENCHES); do \
		EPAPERD_BUILD=$(abspath $(BUILD)) PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=tests \
			$(PYTHON) $$bench || status=1; \
	done; exit $$status
