/* Overwrites secrets with asterisks, however they are escaped, since servers repeat what they were
 * sent. */
#pragma once

#include "base/fetch.h"

/* `secrets` is an array of strings, or NULL. The first three work in place. */
void redact_labels(struct fetch_labels *labels, const json_t *secrets);
void redact_text(char *text, const json_t *secrets);
bool redact_spool(const struct spool *spool, const json_t *secrets, struct problem *problem);
/* For secrets that only decoding reveals. Takes over `value` and returns a new reference. */
json_t *redact_value(json_t *value, const json_t *secrets);
