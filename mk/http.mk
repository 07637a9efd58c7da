# The HTTP front's embedded API description, and the servers' programs that check it.

$(call objects_of,daemon/http/handlers.c): daemon/http/openapi.json

# Shared by every BUILD. Without a network, the tests that need one of these skip and say so.
build/tools/promtool:
	-@scripts/unpack-tool $@ promtool prometheus

build/tools/nginx:
	-@scripts/unpack-tool $@ nginx

check-integration: build/tools/promtool build/tools/nginx
