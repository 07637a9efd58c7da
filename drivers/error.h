/* A driver's failure: the pin or step, and what to check. */
#pragma once

#include <stdbool.h>

struct panel_error {
    char message[512];
};

/* Sets the message and returns false. The arguments may include the message so far. */
bool panel_fail(struct panel_error *error, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
