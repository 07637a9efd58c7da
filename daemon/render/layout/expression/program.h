/* Many expressions as one jq program: each compilation pays for all of jq's builtins again. */
#pragma once

#include "render/layout/expression/helpers.h"
#include "render/layout/expression/scan.h"
#include "render/layout/expression/watchdog.h"

struct expression {
    struct scanned scanned; /* its variables are only those that the layout supplies */
    const char *path;       /* where it first stands */
    json_t *steps;          /* of a plain path, which needs no program; else NULL */
    struct program *program;
    int number; /* within the program */
};

/*
 * Compiles as many of the expressions as suit one program, and says how many in `count`. On failure
 * the result is NULL and `count` is the index of the one at fault.
 */
struct program *program_compile(struct expression *const *expressions, size_t *count,
                                const struct helper_context *helpers, struct watchdog *watchdog,
                                struct problem *problem);
void program_free(void *program);
/* Takes `data` and a list of the variables' values. A new list of results, or invalid. */
jv program_run(const struct expression *expression, jv data, jv variables, struct problem *problem);
