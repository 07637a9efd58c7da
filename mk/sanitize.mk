# Sanitized programs that render know which leaks are their libraries'.

KNOWN_LEAKS := $(if $(findstring address,$(SANITIZE)),$(call objects_of,tests/tools/known_leaks.c))

$(BUILD)/epaper-render $(BUILD)/draw-picture $(BUILD)/fuzz-layout $(BUILD)/fuzz-templates: $(KNOWN_LEAKS)
