# Sanitized programs that render know which findings are their libraries'.

$(addprefix $(BUILD)/,epaper-render draw-picture fuzz-layout fuzz-templates): \
	$(if $(SANITIZE),$(call objects_of,tests/tools/known_findings.c))
