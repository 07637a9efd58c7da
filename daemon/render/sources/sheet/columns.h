/* Which columns hold numbers, and with which decimal mark. */
#pragma once

#include "render/sources/sheet/outline.h"

/* What a column's cells say about themselves. */
struct column {
    size_t numbers, words, codes; /* a code has digits but is no bare number */
    size_t amounts;               /* the codes that are a number with a unit */
    bool needs_point, needs_comma;
    size_t doubtful_row; /* from 1: a cell such as 1.234, which reads either way */
    char mark;           /* 0 for a column of text */
};

/* Fills one for each column. `given_mark` may be NULL. A mark that cannot be told is a 422. */
bool columns_survey(const struct sheet *sheet, const char *given_mark, struct column *columns,
                    struct problem *problem);
/* A new number, string or null. `decimals` is how many a number or an amount shows, else -1. */
json_t *column_value(const struct column *column, const json_t *row, size_t place, int *decimals);
