# `make test` installs what is missing; `make check` is the same tests on what is there.

# Each folder of tests/unit is one program, linked with just the code that it calls.
UNIT_AREAS := $(notdir $(patsubst %/,%,$(wildcard tests/unit/*/)))
UNIT_PROGRAMS := $(UNIT_AREAS:%=$(BUILD)/unit-%)
ALL_PACKAGES = $(sort $(RENDER_PACKAGES) $(DAEMON_PACKAGES) $(MODULE_PACKAGES))
ALL_LIBS = $(call package_libs,$(ALL_PACKAGES)) $(MODULE_LIBS)
# Runs the unit tests of a cross build, as in EMULATOR=qemu-aarch64.
EMULATOR ?=
pytest_on = EPAPERD_BUILD=$(abspath $1) EPAPERD_SANITIZE=$(SANITIZE) PYTHONDONTWRITEBYTECODE=1 \
	$(PYTHON) -m pytest
PYTEST = $(call pytest_on,$(BUILD))
TESTS ?= tests/integration $(wildcard tests/browser)
# Most integration tests wait on a daemon, so more of them run than there are processors.
PYTEST_FLAGS ?= -n $(shell expr $(JOBS) + 2)

$(BUILD)/obj/tests/%.o: WARNINGS := -Wall
$(BUILD)/obj/tests/%.o: PART_CFLAGS += $(call package_cflags,$(ALL_PACKAGES))

$(BUILD)/libproduct.a: $(call objects_of,$(filter-out %/main.c,$(SOURCES)))
	$(archive)

define unit_program
$(BUILD)/unit-$1: $(call objects_of,tests/unit/unit.c $(call sources_in,tests/unit/$1)) \
		$(BUILD)/libproduct.a
	$$(call link,-rdynamic -lcunit $$(ALL_LIBS))
endef
$(foreach area,$(UNIT_AREAS),$(eval $(call unit_program,$(area))))

.PHONY: test test-programs check check-unit check-integration
test:
	@scripts/install-packages build run test
	@$(MAKE) --no-print-directory -j$(JOBS) test-programs
	@$(MAKE) --no-print-directory check

test-programs: all $(UNIT_PROGRAMS)

check: check-unit check-integration

check-unit: $(UNIT_PROGRAMS) $(MODULES)
	@set -e; for program in $(UNIT_PROGRAMS); do $(EMULATOR) $$program; done

check-integration: all
	$(PYTEST) $(PYTEST_FLAGS) $(TESTS)

# Every package and tool that CI uses, for a machine that is to run the checks side by side.
.PHONY: dependencies
dependencies:
	@scripts/install-packages build run test lint fuzz cross
	@$(MAKE) --no-print-directory -j$(JOBS) $(WEB_TOOLS) build/tools/promtool build/tools/nginx
