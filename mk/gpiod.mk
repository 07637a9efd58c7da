# Debian 12 has libgpiod 1 and Debian 13 has libgpiod 2, and a build uses the file for one of them.
# `make check-gpiod` and `make lint` unpack the other release's library, to check the other file.

OTHER_GPIOD_API := $(if $(filter 1,$(GPIOD_API)),2,1)
GPIOD_RELEASE_1 := bookworm
GPIOD_RELEASE_2 := trixie
OTHER_GPIOD := $(BUILD)/gpiod$(OTHER_GPIOD_API)
OTHER_GPIOD_HEADER := $(OTHER_GPIOD)/usr/include/gpiod.h
OTHER_GPIOD_SOURCE := drivers/bus/gpiod$(OTHER_GPIOD_API).c
OTHER_GPIOD_OBJECT := $(BUILD)/obj/other-gpiod.o
OTHER_GPIOD_USERS := $(OTHER_GPIOD_OBJECT) $(BUILD)/tidy/$(OTHER_GPIOD_SOURCE:.c=.ok)

$(OTHER_GPIOD_HEADER):
	@scripts/unpack-release $(GPIOD_RELEASE_$(OTHER_GPIOD_API)) $(OTHER_GPIOD) libgpiod-dev

$(OTHER_GPIOD_USERS): $(OTHER_GPIOD_HEADER)
$(OTHER_GPIOD_USERS): GPIOD_API := $(OTHER_GPIOD_API)
$(OTHER_GPIOD_USERS): PROJECT_CPPFLAGS += -isystem $(dir $(OTHER_GPIOD_HEADER))

$(OTHER_GPIOD_OBJECT): $(OTHER_GPIOD_SOURCE)
	$(compile)

# The object comes before the archive, whose own file for libgpiod is then never taken.
$(OTHER_GPIOD)/epaperd: $(OTHER_GPIOD_OBJECT) $(DAEMON_PARTS)
	$(call link,-rdynamic $(OTHER_GPIOD)/usr/lib/*/libgpiod.a \
		$(call package_libs,$(filter-out libgpiod,$(DAEMON_PACKAGES))))

.PHONY: check-gpiod run-gpiod-tests
check-gpiod:
	@scripts/install-packages build run test
	@$(MAKE) --no-print-directory -j$(JOBS) run-gpiod-tests

run-gpiod-tests: all $(BUILD)/fake-board.so $(OTHER_GPIOD)/epaperd
	@ln -sf ../epaper-render ../modules ../fake-board.so $(OTHER_GPIOD)
	$(call pytest_on,$(OTHER_GPIOD)) $(PYTEST_FLAGS) tests/integration/test_real_bus*.py
