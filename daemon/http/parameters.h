/* A request's parameters, from its query and its form. Operations judge their values. */
#pragma once

#include "base/problem.h"
#include "operations/parameters.h"

#include <stdint.h>

struct parameters {
    unsigned groups; /* those that the route takes */
    json_t *values;  /* an object of strings, without "wait"; NULL while empty */
    bool waits;
    int64_t wait_ms;
};

/* An unknown name, two values for one, or a value that is not text is a 400. */
bool parameters_add(struct parameters *parameters, const char *name, const char *value, size_t size,
                    struct problem *problem);
/* The same for a name and a value that are still percent-encoded. */
bool parameters_add_encoded(struct parameters *parameters, const char *name, const char *value,
                            struct problem *problem);
/* Whether the text starts with "NAME=" for a name that the route takes. */
bool parameters_start_form(const struct parameters *parameters, const char *text);
/* Adds each pair of an application/x-www-form-urlencoded text, which is overwritten. */
bool parameters_add_form(struct parameters *parameters, char *form, struct problem *problem);
