/* What jansson leaves to its callers. */
#pragma once

#include "base/spool.h"

#include <stdint.h>

/* Parses a file in any encoding that text_decode reads. A syntax error is a 400 with its place. */
json_t *json_read_text(const void *data, size_t size, struct problem *problem);
/* Appends the value as compact text. */
bool json_write_spool(const json_t *value, struct spool *out, struct problem *problem);
/* The same with jansson's `flags`; false when memory ran out. */
bool json_write_buffer(const json_t *value, size_t flags, struct buffer *out);

/* A new string, or null for NULL or "". Invalid UTF-8 is replaced, not refused. */
json_t *json_text_or_null(const char *text);
/* A new RFC 3339 string in the sign's zone, or null for 0. */
json_t *json_time_or_null(int64_t wall_ms);
/* A new number of seconds, whole where it can be. */
json_t *json_seconds(int64_t ms);
/* The member if it is a string, else `fallback`. Borrowed. */
const char *json_member_text(const json_t *object, const char *key, const char *fallback);
/* The member if it is a whole number, else `fallback`. */
int64_t json_member_integer(const json_t *object, const char *key, int64_t fallback);
/* A string as it is, a number or boolean written into `scratch`; NULL for anything else. */
const char *json_scalar_text(const json_t *value, char scratch[32]);
