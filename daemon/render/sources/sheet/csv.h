/* CSV text as rows of cells, whatever separates them. */
#pragma once

#include "base/problem.h"

/*
 * A new grid, as in grid.h. With
 * *delimiter 0 it is detected, and set: to '\n' when there is one column.
 */
json_t *csv_grid_read(const char *text, char *delimiter, struct problem *problem);
