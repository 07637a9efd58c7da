/* Excel's format codes. As there, the decimal mark and the names of months are the reader's own. */
#pragma once

#include "base/buffer.h"

struct formatter {
    const char *language;
    char decimal_mark[8], group_mark[8];
    bool from_1904; /* and not from 1900, the days are counted */
    void *dates;    /* ICU's, made when first needed */
    char short_date[64];
};

/* Borrows the language. */
struct formatter formatter_for(const char *language);
void formatter_free(struct formatter *formatter);

/* The code that Excel has under a number; empty for General. */
const char *format_built_in(int64_t number);
/* Appends the value as the code shows it. Returns false if that is as a date or a time. */
bool format_number(struct formatter *formatter, double value, const char *code, struct buffer *out);
/* Excel's number for a date in ISO 8601. */
bool format_read_date(const struct formatter *formatter, const char *text, double *value);

/* For format_date.c. In a pattern, each byte of literal text follows this mark. */
#define PATTERN_LITERAL '\1'
/* These stand for the language's short date, and for all the hours, minutes or seconds elapsed. */
#define PATTERN_SHORT_DATE 'L'
#define PATTERN_ELAPSED "HNS"
/* False if the value is no date. */
bool format_date(struct formatter *formatter, double value, const char *pattern,
                 struct buffer *out);
