# The HTTP front's embedded API description, and the servers' programs that check it.

$(call objects_of,daemon/http/openapi.c): daemon/http/openapi_outline.json
$(call objects_of,daemon/operations/schemas.c): daemon/operations/schemas.json

# Shared by every BUILD. Without a network, the tests that need one of these skip and say so.
build/tools/promtool:
	-@scripts/unpack-tool $@ promtool prometheus

build/tools/nginx:
	-@scripts/unpack-tool $@ nginx

check-integration: build/tools/promtool build/tools/nginx
