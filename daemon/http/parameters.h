/* A request's parameters, from its query and its form. Operations judge their values. */
#pragma once

#include "base/problem.h"

#include <stdint.h>

enum parameter_group {
    PARAMETERS_WAIT = 1,
    PARAMETERS_SCHEDULE = 2,
    PARAMETERS_CONTENT = 4, /* what to show, and the render options */
    PARAMETERS_LIST = 8,
    PARAMETERS_PIN = 16,
};
#define PARAMETER_NAMES_MAX 40

struct parameters {
    unsigned groups; /* those that the route takes */
    json_t *values;  /* an object of strings, without "wait"; NULL while empty */
    bool waits;
    int64_t wait_ms;
};

/* The names in these groups, NULL-terminated. */
void parameter_names(unsigned groups, const char *names[PARAMETER_NAMES_MAX]);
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
