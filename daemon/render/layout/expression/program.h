/* Many expressions as one jq program: each compilation pays for all of jq's builtins again. */
#pragma once

#include "render/layout/expression/helpers.h"
#include "render/layout/expression/scan.h"
#include "render/layout/expression/watchdog.h"

/* A piece of jq, which any number of expressions may share. */
struct filter {
    struct scanned scanned;    /* its variables are only those that the layout supplies */
    const char *path, *source; /* of the first expression that uses it */
    struct program *program;
    int number; /* within the program */
};

/*
 * Compiles as many of the filters as suit one program, and says how many in `count`. On failure
 * the result is NULL and `count` is the index of the one at fault.
 */
struct program *program_compile(struct filter *const *filters, size_t *count,
                                const struct helper_context *helpers, struct problem *problem);
void program_free(void *data);
/* Takes `input` and a list of the variables' values. A new list of results, or invalid. */
jv program_run(const struct filter *filter, jv input, jv variables, struct watchdog *watchdog,
               struct problem *problem);
