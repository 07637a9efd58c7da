/* Every parameter that an operation may take, each described once. Operations judge the values. */
#pragma once

#include <stdbool.h>

/* An operation takes whole groups. */
enum parameter_group {
    PARAMETERS_WAIT = 1,     /* the front's to take out and to honour */
    PARAMETERS_SCHEDULE = 2, /* a job's place among others, which an alert has no use for */
    PARAMETERS_CONTENT = 4,  /* what to show, and the render options */
    PARAMETERS_LIST = 8,
    PARAMETERS_PIN = 16,
    PARAMETERS_JOB = 32,
    PARAMETERS_CANCEL = 64,
    PARAMETERS_STRICT = 128,

    PARAMETERS_QUEUEING = PARAMETERS_JOB | PARAMETERS_SCHEDULE | PARAMETERS_WAIT,
    PARAMETERS_RENDERING = PARAMETERS_QUEUEING | PARAMETERS_CONTENT,
    PARAMETERS_ALERT = PARAMETERS_JOB | PARAMETERS_CONTENT,
};
#define PARAMETER_NAMES_MAX 40

struct parameter {
    enum parameter_group group;
    const char *name;
    const char *type; /* "string", "integer", "number" or "boolean" */
    const char *help;
    /* Values as a user would type them; each may be NULL. */
    const char *least, *most, *fallback, *example;
    const char *const *choices; /* NULL-terminated */
    bool required;
    bool fetches; /* given this, a render may wait for the network */
};

/* The one after `previous` in these groups, or the first for NULL. NULL after the last. */
const struct parameter *parameter_next(unsigned groups, const struct parameter *previous);
/* The names in these groups, NULL-terminated. */
void parameter_names(unsigned groups, const char *names[PARAMETER_NAMES_MAX]);
