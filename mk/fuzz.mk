# Each tests/fuzz/fuzz_NAME.c is a libFuzzer target, started from tests/fuzz/seeds/NAME/.
#   make fuzz [ONLY=NAME] [FUZZ_SECONDS=600] [FUZZ_RUNS=count]

FUZZ_SECONDS ?= 600
FUZZ_RUNS ?= -1
FUZZ_NAMES := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_$(or $(ONLY),*).c))
FUZZ_BUILD := BUILD=$(BUILD)/fuzz CC=clang SANITIZE=fuzzer-no-link,address,undefined CFLAGS='-O1 -g'

# In a folder of their own, where they find no modules, and so stay in this project's code.
$(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(BUILD)/libproduct.a
	$(call link,-fsanitize=fuzzer -rdynamic $(ALL_LIBS))

run-fuzz-%: $(BUILD)/fuzzers/%
	@mkdir -p $(BUILD)/corpus/$*
	@$< -seed=1 -max_total_time=$(FUZZ_SECONDS) -runs=$(FUZZ_RUNS) -timeout=25 \
		-artifact_prefix=$(BUILD)/$*- $(addprefix -dict=,$(wildcard tests/fuzz/seeds/$*.dict)) \
		$(BUILD)/corpus/$* $(wildcard tests/fuzz/seeds/$*/) >$(BUILD)/$*.log 2>&1 \
		|| { tail -n 60 $(BUILD)/$*.log; exit 1; }
	@echo "  FUZZ $*: $$(grep '^Done' $(BUILD)/$*.log)"

.PHONY: fuzz run-fuzzers
run-fuzzers: $(FUZZ_NAMES:%=run-fuzz-%)

fuzz:
	@scripts/install-packages build run fuzz
	@$(MAKE) --no-print-directory -j$(JOBS) $(FUZZ_BUILD) run-fuzzers
