/*
 * JSON Schemas of what operations take and answer. schemas.json writes them short:
 *   "TYPE Its description."   stands for {"type": "TYPE Its description."}
 *   TYPE                      JSON types joined by "|"; "time" for RFC 3339; "any"; a shared Name
 *   "members": {...}          an object's properties, each required unless its name ends in "?"
 *   "items": ...              implies the type "array", as "members" implies "object"
 * Other keywords are JSON Schema's own.
 */
#pragma once

#include "operations/parameters.h"

#include <jansson.h>

/*
 * A new object of schemas by name, written out, in two parts: "shared" ones are referred to under
 * #/components/schemas, and "single" ones stand where they are used. NULL when memory ran out.
 */
json_t *schemas_load(void);
/* A new reference to the schema of a name in either part, or of "object". NULL for any other. */
json_t *schema_named(const json_t *schemas, const char *name);
/* New. */
json_t *schema_of_parameter(const struct parameter *parameter);
