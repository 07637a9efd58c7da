/*
 * Dates and numbers as each language writes them: the "locale" module, over ICU. It needs no
 * generated locale. One thread at a time. Each function appends UTF-8 to `out`.
 */
#pragma once

#include "base/buffer.h"
#include "base/problem.h"

enum locale_unit {
    LOCALE_SECOND,
    LOCALE_MINUTE,
    LOCALE_HOUR,
    LOCALE_DAY,
    LOCALE_WEEK,
    LOCALE_MONTH,
    LOCALE_YEAR
};

struct locale_formats {
    /* In the sign's zone. `style` is a name from docs/layouts.md, "time", or a strftime pattern. */
    bool (*time)(const char *language, int64_t wall_ms, const char *style, struct buffer *out,
                 struct problem *problem);
    /* `skeleton` is in ICU's syntax for numbers. */
    bool (*number)(const char *language, double number, const char *skeleton, struct buffer *out,
                   struct problem *problem);
    /* "in 3 days", "yesterday"; with `capital`, as at the start of a sentence. */
    bool (*relative)(const char *language, double amount, enum locale_unit unit, bool capital,
                     struct buffer *out, struct problem *problem);
    /* 1 is Monday. */
    int (*first_weekday)(const char *language);
};

extern const struct locale_formats locale_formats;
