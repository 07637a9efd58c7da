/* Numbers as spreadsheets write them. */
#pragma once

#include <stdbool.h>

struct csv_number {
    double value;
    int decimals;
};

/*
 * Reads a cell whose decimal mark is `mark`, a point or a comma. What only looks like a number,
 * such as 007, a telephone number or an IP address, is not one.
 */
bool csv_number_read(const char *cell, char mark, struct csv_number *number);
