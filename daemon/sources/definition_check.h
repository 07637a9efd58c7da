/* Whether a source is written as its kind asks. */
#pragma once

#include "sources/kinds.h"

/* Its kind, or NULL after a mistake, whose key is then problem->path. */
const struct source_kind *definition_check(const json_t *written, struct problem *problem);
/* Also when written as text, with a decimal point or comma. */
bool definition_read_number(const json_t *value, double *number);

/* Sets a bit for each of the key's fields that the list names. */
bool definition_read_fields(const struct source_key *key, const json_t *list, uint32_t *chosen,
                            struct problem *problem);
