/* Numbers as people and spreadsheets write them. */
#pragma once

#include <stdbool.h>

struct amount {
    double value;
    int decimals;
};

/*
 * Reads a number whose decimal mark is `mark`, a point or a comma. What only looks like a number,
 * such as 007, a telephone number or an IP address, is not one.
 */
bool amount_read_plain(const char *cell, char mark, struct amount *number);
/*
 * The same with a currency or a unit, if it has one: €2.50, 3 kg. 12 % is 0.12. Here `mark` only
 * settles what reads either way.
 */
bool amount_read(const char *cell, char mark, struct amount *number);
/* Whether it is a currency or a common unit. */
bool amount_is_unit(const char *text);
