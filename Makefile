# Plain `make` only builds. Each part's own rules are in mk/.

BUILD ?= build
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
PYTHON ?= /usr/bin/python3
JOBS ?= $(shell nproc)

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:

include mk/compile.mk
include mk/programs.mk
include $(filter-out mk/compile.mk mk/programs.mk,$(sort $(wildcard mk/*.mk)))

.PHONY: all run clean
all: $(PROGRAMS) $(MODULES)

run:
	@scripts/install-packages build run
	@$(MAKE) --no-print-directory -j$(JOBS) all
	@scripts/run-demo $(BUILD)

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
