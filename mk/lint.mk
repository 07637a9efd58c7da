# Linters run on source and tests, and type checkers on the source.
# A part adds its own target to LINT_TARGETS.

C_FILES := $(sort $(shell find daemon drivers tests -name '*.[ch]'))
SHELL_FILES := $(shell grep -rlE '^\#!.*(/|env )(ba)?sh' .ci scripts packaging tests 2>/dev/null)
PYTHON_FILES := $(shell find scripts tests -name '*.py')
TYPED_PYTHON_FILES := $(filter scripts/% tests/bench/%,$(PYTHON_FILES))
LINT_TARGETS += lint-format lint-shell lint-python lint-includes

.PHONY: lint lint-all lint-format lint-shell lint-python lint-includes format
lint:
	@scripts/install-packages build run test lint
	@$(MAKE) --no-print-directory -j$(JOBS) lint-all

.SECONDEXPANSION:
lint-all: $$(LINT_TARGETS)

format:
	clang-format -i $(C_FILES)

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

lint-shell:
	shellcheck $(SHELL_FILES)

lint-python:
	@$(PYTHON) -m flake8 $(PYTHON_FILES)
	@$(if $(TYPED_PYTHON_FILES),$(PYTHON) -m mypy --cache-dir $(BUILD)/mypy $(TYPED_PYTHON_FILES))

lint-includes:
	scripts/check-includes
