/*
 * A sheet's cells, whatever file they came from: an array of rows, each an array of trimmed
 * strings. A blank row may be empty. A workbook's number is the pair of its text and its value.
 */
#pragma once

#include "base/problem.h"

#define MOST_COLUMNS 1024

/* The text; empty beyond the end of the row. */
const char *grid_cell(const json_t *row, size_t column);
/* Whether a workbook gave the cell's value. */
bool grid_number(const json_t *row, size_t column, double *value);
/* How many cells are not empty. */
size_t grid_filled(const json_t *row);

/* Takes a workbook's cells in order. Start from {0}. */
struct grid_builder {
    json_t *rows, *blank_row, *blank_cell;
    size_t width, filled_rows;
    bool is_hidden[MOST_COLUMNS];
    bool too_large;
};

void grid_hide_columns(struct grid_builder *builder, int64_t first, int64_t count);
/* Places count from 0. `value` is NULL for text. Trims the text in place. */
void grid_put(struct grid_builder *builder, int64_t row, int64_t column, char *text,
              const double *value);
/* The new grid, with its rows as wide as the widest; NULL unless `ok`. Ends the builder. */
json_t *grid_finish(struct grid_builder *builder, bool ok, struct problem *problem);
