#include "render/sources/sheet/grid.h"

#include "base/json.h"
#include "base/text.h"

#define MOST_ROWS 1048576
#define MOST_CELLS 1000000

const char *grid_cell(const json_t *row, size_t column)
{
    const json_t *cell = json_array_get(row, column);
    const char *text = json_string_value(json_is_array(cell) ? json_array_get(cell, 0) : cell);
    return text ? text : "";
}

bool grid_number(const json_t *row, size_t column, double *value)
{
    const json_t *number = json_array_get(json_array_get(row, column), 1);
    if (number)
        *value = json_number_value(number);
    return number != NULL;
}

size_t grid_filled(const json_t *row)
{
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(row); i++)
        count += grid_cell(row, i)[0] != '\0';
    return count;
}

void grid_hide_columns(struct grid_builder *builder, int64_t first, int64_t count)
{
    for (int64_t column = first; column >= 0 && column < MOST_COLUMNS && column - first < count;
         column++)
        builder->is_hidden[column] = true;
}

static void pad(json_t *list, size_t size, json_t *blank)
{
    for (size_t i = json_array_size(list); i < size; i++)
        json_array_append(list, blank);
}

void grid_put(struct grid_builder *builder, int64_t row, int64_t column, char *text,
              const double *value)
{
    text = text_trim(text);
    builder->too_large |= text[0] && (row >= MOST_ROWS || column >= MOST_COLUMNS);
    if (!text[0] || builder->too_large || row < 0 || column < 0 || builder->is_hidden[column])
        return;
    if (!builder->rows) {
        builder->rows = json_array();
        builder->blank_row = json_array();
        builder->blank_cell = json_string("");
    }
    pad(builder->rows, (size_t)row + 1, builder->blank_row);
    if (json_array_get(builder->rows, (size_t)row) == builder->blank_row) {
        json_array_set_new(builder->rows, (size_t)row, json_array());
        builder->filled_rows++;
    }
    json_t *cells = json_array_get(builder->rows, (size_t)row), *shown = json_text_or_null(text);
    pad(cells, (size_t)column + 1, builder->blank_cell);
    json_array_set_new(cells, (size_t)column, value ? json_pack("[o, f]", shown, *value) : shown);
    if (json_array_size(cells) > builder->width)
        builder->width = json_array_size(cells);
    builder->too_large = builder->filled_rows * builder->width > MOST_CELLS;
}

json_t *grid_finish(struct grid_builder *builder, bool ok, struct problem *problem)
{
    if (ok && builder->too_large)
        ok = problem_set(problem, PROBLEM_UNUSABLE,
                         "the sheet has more than %d cells or %d columns; copy what is to be shown "
                         "to a sheet of its own",
                         MOST_CELLS, MOST_COLUMNS);
    if (ok && builder->width == 0)
        ok = problem_set(problem, PROBLEM_UNUSABLE,
                         "the sheet is empty; the source's \"sheet\" can name another");
    size_t index;
    json_t *row;
    json_array_foreach (builder->rows, index, row)
        if (ok && row != builder->blank_row)
            pad(row, builder->width, builder->blank_cell);
    json_decref(builder->blank_row);
    json_decref(builder->blank_cell);
    if (!ok)
        json_decref(builder->rows);
    return ok ? builder->rows : NULL;
}
