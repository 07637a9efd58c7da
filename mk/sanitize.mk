# The tests and the fuzzers under the sanitizers.
#   make check-memory    ASan and UBSan
#   make check-fuzzers   the short form of `make fuzz`, from the same build
#   make check-threads   ThreadSanitizer

# Tracing comparisons guides a long search, but makes the loops over pixels many times slower.
MEMORY_BUILD := BUILD=$(BUILD)/asan CC=clang SANITIZE=fuzzer-no-link,address,undefined \
	CFLAGS='-O1 -g1 -fno-sanitize-coverage=trace-cmp,stack-depth'
THREAD_BUILD := BUILD=$(BUILD)/tsan SANITIZE=thread CFLAGS='-O1 -g1'

# The browser's tests are about the console's JavaScript, which no sanitizer sees.
MEMORY_TESTS ?= tests/integration
# These keep several threads busy with the same data.
THREAD_TESTS ?= $(wildcard $(patsubst %,tests/integration/test_%*.py, \
	queue playlists library rules sources mqtt_delivery trials alerts render_turns disk_recovery))

.PHONY: check-memory check-fuzzers check-threads
check-memory:
	@scripts/install-packages build run test fuzz
	@$(MAKE) --no-print-directory -j$(JOBS) $(MEMORY_BUILD) test-programs
	@$(MAKE) --no-print-directory $(MEMORY_BUILD) check TESTS='$(MEMORY_TESTS)'

check-fuzzers:
	@scripts/install-packages build run fuzz
	@$(MAKE) --no-print-directory -j$(JOBS) $(MEMORY_BUILD) FUZZ_RUNS=300 run-fuzzers

check-threads:
	@scripts/install-packages build run test
	@$(MAKE) --no-print-directory -j$(JOBS) $(THREAD_BUILD) all
	@$(MAKE) --no-print-directory $(THREAD_BUILD) check-integration TESTS='$(THREAD_TESTS)'

# Sanitized programs that render know which findings are their libraries'.
$(addprefix $(BUILD)/,epaper-render draw-picture fuzzers/layout fuzzers/templates): \
	$(if $(SANITIZE),$(call objects_of,tests/tools/known_findings.c))
