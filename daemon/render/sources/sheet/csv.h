/* CSV text as rows of cells, whatever separates them. */
#pragma once

#include "base/problem.h"

/*
 * A new array of rows, each an array of trimmed strings; a blank line is an empty row. With
 * *delimiter 0 it is detected, and set: to '\n' when there is one column.
 */
json_t *csv_grid_read(const char *text, char *delimiter, struct problem *problem);
/* Empty beyond the end of the row. */
const char *csv_cell(const json_t *row, size_t column);
/* How many cells are not empty. */
size_t csv_filled(const json_t *row);
