# Compiles the files that web/files.txt lists into epaperd, each plain and gzipped.

CONSOLE_SOURCES := $(shell awk '$$1 ~ /^\// { print $$2 }' web/files.txt)
CONSOLE_TABLE := $(BUILD)/console/files.c

$(CONSOLE_TABLE): scripts/embed-console web/files.txt $(CONSOLE_SOURCES)
	@mkdir -p $(@D)
	$(if $(V),,@echo "  GEN  $@")
	$(Q)scripts/embed-console web/files.txt $(@D) >$@

$(BUILD)/epaperd $(BUILD)/libproduct.a: $(call objects_of,$(CONSOLE_TABLE))
DAEMON_PARTS += $(call objects_of,$(CONSOLE_TABLE))

/usr/share/javascript/%:
	@echo "$@ is missing. Install libjs-vue and libjs-codemirror, as make run does." >&2; exit 1
