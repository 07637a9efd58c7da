/* Where in a grid the title, the header, the units and the data are. */
#pragma once

#include "render/sources/sheet/grid.h"

struct sheet {
    const json_t *grid;
    const json_t *header, *units; /* rows; NULL when there is none */
    size_t header_index, first, width;
    char delimiter; /* 0 in a workbook */
};

/* NULL beyond the last. */
const json_t *sheet_row(const struct sheet *sheet, size_t index);
/* From `index` on. */
size_t sheet_next_filled(const struct sheet *sheet, size_t index);

/* Fills in all but the grid and the delimiter. `given_row` is from 1; 0 for none, -1 to find it. */
void sheet_find_header(struct sheet *sheet, int64_t given_row);
/* A new string, or null. */
json_t *sheet_title(const struct sheet *sheet);
/* A new string without its brackets, or NULL. */
json_t *sheet_unit(const struct sheet *sheet, size_t column);

/* For CSV: a row with too many cells, or a last one that is cut short, is a 422. */
bool sheet_check_shape(const struct sheet *sheet, bool ends_in_newline, struct problem *problem);
/* A lone line is a server's message, unless it is written like the header of an empty sheet. */
bool sheet_is_message(const struct sheet *sheet, const char *text);
