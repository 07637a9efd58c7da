# Checks of the console. They need Node.js, which building epaperd does not.

WEB_TOOLS := web/node_modules/.package-lock.json
WEB_FORMATTED := '**/*.js' '**/*.css'
LINT_TARGETS += lint-web

# Debian's npm conflicts with Node.js from elsewhere, so it is installed only when there is none.
$(WEB_TOOLS): web/package-lock.json
	@command -v npm >/dev/null || scripts/install-packages node
	cd web && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error

.PHONY: lint-web format-web browser-tools
lint-web: $(WEB_TOOLS)
	cd web && node_modules/.bin/tsc && node_modules/.bin/eslint --max-warnings 0 .
	cd web && node_modules/.bin/prettier --log-level warn --check $(WEB_FORMATTED)

format-web: $(WEB_TOOLS)
	cd web && node_modules/.bin/prettier --log-level warn --write $(WEB_FORMATTED)

# Without a network, the tests that need axe-core skip and say so.
browser-tools:
	-@$(MAKE) -s --no-print-directory $(WEB_TOOLS)

check-integration: browser-tools
