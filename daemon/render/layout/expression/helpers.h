/* The functions that layouts add to jq: dates, numbers, money and the like. */
#pragma once

#include "base/problem.h"

#include <glib.h>
#include <jansson.h>
#include <jv.h>
#include <stdbool.h>

struct helper_context {
    const char *language;
    double now; /* seconds since 1970 */
    json_t *warnings;
};

/* Appends the jq definitions of `name`, on one line, if it is a helper. */
void helpers_define(const char *name, GString *source);
/* Appends a new copy of each helper's name. */
void helpers_list(GPtrArray *names);
/* The number of the helper that [name, argument...] calls, or -1. */
int helpers_find(const json_t *call);
bool helpers_needs_locale(const char *name);
/* Loads what the first date and number would. It may run on another thread before any call. */
void *helpers_warm_up(void *language);
/* Answers a borrowed [number, input, argument, argument]. Invalid, with a message, on error. */
jv helpers_call(const struct helper_context *context, jv request);
/* A number with a currency, a unit or separators. In 1.200 the language tells which mark it is. */
bool helpers_read_amount(const char *text, const char *language, double *number);
/* A borrowed value as seconds since 1970, in any form that the helpers take. */
bool helpers_read_time(jv value, double *seconds, struct problem *problem);
/* '.' or ',', as the language writes numbers. */
char helpers_decimal_sign(const char *language);
