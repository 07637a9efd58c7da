# The HTTP front's embedded API description.

$(call objects_of,daemon/http/handlers.c): daemon/http/openapi.json
