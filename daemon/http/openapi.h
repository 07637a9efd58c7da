/* The API description, made from rows when it is asked for. */
#pragma once

#include "operations/operation.h"

struct openapi {
    json_t *document;
    json_t *schemas; /* as schemas_load gives them */
    bool failed;     /* memory ran out */
};

/* `prefix` is the configured path prefix, or NULL. */
void openapi_start(struct openapi *description, const char *prefix);
void openapi_add(struct openapi *description, const struct operation *route);
/* Frees the rest and returns the new document, or NULL if memory ran out. */
json_t *openapi_finish(struct openapi *description);
