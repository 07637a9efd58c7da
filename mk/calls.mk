# Calls go one way. A new folder of daemon/ is checked without being named here.

# These have circles. Most are a table of kinds whose members call helpers kept beside it.
CIRCULAR_FOLDERS := base config render
ONE_WAY_FOLDERS := $(filter-out $(CIRCULAR_FOLDERS:%=daemon/%/),$(wildcard daemon/*/)) \
	$(addprefix daemon/render/,command dither locale sources worker) drivers/bus

LINT_TARGETS += lint-calls
.PHONY: lint-calls
lint-calls: $(call objects_of,$(call sources_in,$(ONE_WAY_FOLDERS)))
	@scripts/check-calls $(BUILD)/obj $(ONE_WAY_FOLDERS)
