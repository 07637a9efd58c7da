#include "drivers/error.h"

#include <stdarg.h>
#include <stdio.h>

bool panel_fail(struct panel_error *error, const char *format, ...)
{
    struct panel_error next;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(next.message, sizeof next.message, format, arguments);
    va_end(arguments);
    *error = next;
    return false;
}
