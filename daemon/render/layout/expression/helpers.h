/* The functions that layouts add to jq: dates, numbers, money and the like. */
#pragma once

#include <glib.h>
#include <jv.h>

struct helper_context {
    const char *language;
    double now; /* seconds since 1970 */
};

/* Appends the jq definitions of `name`, on one line, if it is a helper. */
void helpers_define(const char *name, GString *source);
/* Appends a new copy of each helper's name. */
void helpers_list(GPtrArray *names);
/* Answers the borrowed request that such a definition makes. Invalid, with a message, on error. */
jv helpers_call(const struct helper_context *context, jv request);
/* '.' or ',', as the language writes numbers. */
char helpers_decimal_sign(const char *language);
