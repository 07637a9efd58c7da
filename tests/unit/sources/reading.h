/* Runs a reader on text. */
#pragma once

#include "render/sources/document.h"

typedef json_t *reader(const struct source_document *document, struct problem *problem);

/* A new value, or a new string with the problem. `now` is a local time; `options` is JSON. */
json_t *read_bytes(reader *read, const void *data, size_t size, const char *now,
                   const char *options);
/*
 * Takes over `value`, and gives it or its member `key` as compact JSON with ' for ". A problem
 * comes as it is. Valid until the next call.
 */
const char *spelled(json_t *value, const char *key);
/* For a test that needs EPAPERD_CORPUS. */
void read_corpus(const char *name, struct buffer *out);
