/* Text as people save and type it. */
#pragma once

#include "base/buffer.h"
#include "base/problem.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define NAME_MAX_LENGTH 64

/*
 * Appends a text file to `out` as UTF-8 with no byte-order mark. Reads UTF-8, and UTF-16 or
 * UTF-32 with or without a mark. Anything else is read as `legacy` (an iconv name), or refused
 * with its line when that is NULL.
 */
bool text_decode(const void *data, size_t size, const char *legacy, struct buffer *out,
                 struct problem *problem);
/* Whether a file in any of those encodings starts with "{", white space aside. */
bool text_starts_as_json_object(const void *data, size_t size);
/* The length of the longest prefix that is valid UTF-8. */
size_t text_valid_length(const char *text, size_t size);
/* Replaces each byte that is not valid UTF-8 with '?'. */
void text_make_valid(char *text);
/* Copies what fits, always terminated. False when it was cut short. */
bool text_copy(char *to, size_t capacity, const char *from);
/* Cuts white space (no-break spaces too) from both ends, in place. */
char *text_trim(char *text);

/* These take the whole string, in any letter case, with spaces around it ignored. */
bool text_to_integer(const char *text, int64_t least, int64_t most, int64_t *value);
bool text_to_number(const char *text, double *value);
bool text_to_boolean(const char *text, bool *value);   /* yes/no, true/false, on/off, 1/0 */
bool text_to_size(const char *text, int64_t *bytes);   /* 4096, 64K, 64MiB, 1 GB: powers of 1024 */
bool text_to_colour(const char *text, uint8_t rgb[3]); /* #f00, ff0000, "255,0,0", an ink name */
/* "250ms", "1h30m", "2 days", or a bare number of `bare_unit_ms`. Never negative. */
bool text_to_duration(const char *text, int64_t bare_unit_ms, double *ms);
/* A number, then one of `units`, among which may be "". Returns the unit's index, or -1. */
int text_to_quantity(const char *text, const char *const *units, double *value);
/* The index in a NULL-terminated list, or -1. '_' and '-' are the same. */
int text_choice(const char *text, const char *const *choices);

/*
 * Names of displays, assets and dashboards: letters, digits, '.', '_' and '-', not starting with
 * '.' or '-'. Such a name is safe in a path, a header, a metrics label and an MQTT topic.
 */
bool text_check_name(const char *name, const char *what, struct problem *problem);
