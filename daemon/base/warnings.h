/* Sentences for a user, each at most once. Start from {0}. */
#pragma once

#include "base/buffer.h"

#include <jansson.h>

struct warnings {
    struct buffer text; /* each sentence ends in a NUL */
    size_t count;
};

/* Cuts a long sentence, and drops one that comes to a long list. */
void warnings_add(struct warnings *warnings, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void warnings_add_all(struct warnings *warnings, const struct warnings *more);
/* The sentence after `previous`, or the first after NULL; NULL at the end. */
const char *warnings_next(const struct warnings *warnings, const char *previous);
bool warnings_equal(const struct warnings *one, const struct warnings *other);
void warnings_free(struct warnings *warnings);

/* As an array of strings, for the worker, the store and the fronts. */
void warnings_add_json(struct warnings *warnings, const json_t *array);
json_t *warnings_to_json(const struct warnings *warnings);
/* warnings_add for such an array. */
void warnings_array_add(json_t *array, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
