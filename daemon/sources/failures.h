/* How often each source of a stored dashboard could not be fetched or read. */
#pragma once

#include "base/text.h"

struct source_failure {
    char dashboard[NAME_MAX_LENGTH + 1], source[NAME_MAX_LENGTH + 1];
    int64_t count;
};

/* Only sources that have failed, those of one dashboard together. {0} is the empty list. */
struct source_failures {
    struct source_failure *items;
    size_t count;
};

/* Leaves the list empty. */
void source_failures_free(struct source_failures *failures);

/* For this folder. A count is lost when memory runs out. */
void source_failures_add(struct source_failures *failures, const char *dashboard,
                         const char *source);
void source_failures_remove(struct source_failures *failures, size_t index);
bool source_failures_copy(struct source_failures *to, const struct source_failures *from);
