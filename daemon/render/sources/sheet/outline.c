#include "render/sources/sheet/outline.h"

#include "base/amount.h"
#include "base/json.h"
#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define MOST_TITLE_ROWS 20
#define LONGEST_UNIT 16

const json_t *sheet_row(const struct sheet *sheet, size_t index)
{
    return json_array_get(sheet->grid, index);
}

size_t sheet_next_filled(const struct sheet *sheet, size_t index)
{
    while (index < json_array_size(sheet->grid) && grid_filled(sheet_row(sheet, index)) == 0)
        index++;
    return index;
}

static bool has_digit(const json_t *row)
{
    for (size_t i = 0; i < json_array_size(row); i++)
        if (strpbrk(grid_cell(row, i), "0123456789"))
            return true;
    return false;
}

static bool is_title(const struct sheet *sheet, size_t index, size_t fullest)
{
    const size_t next_index = sheet_next_filled(sheet, index + 1);
    const json_t *row = sheet_row(sheet, index), *next = sheet_row(sheet, next_index);
    const size_t filled = grid_filled(row);
    const bool set_apart =
        next_index > index + 1 && grid_filled(sheet_row(sheet, next_index + 1)) > 0;
    if (!next || fullest == 1)
        return set_apart;
    if (filled == 1)
        return fullest > 2 || grid_cell(row, 0)[0] || !grid_cell(row, json_array_size(next) - 1)[0];
    /* Short, and above a blank row or a row of names. A header may only lack a name or two. */
    return filled < fullest &&
           (set_apart || 2 * json_array_size(row) <= fullest ||
            (has_digit(row) && !has_digit(next) && grid_filled(next) == fullest));
}

static bool is_in_brackets(const char *cell)
{
    return cell[0] && strchr("([", cell[0]) && strchr(")]", cell[strlen(cell) - 1]) &&
           !isdigit((unsigned char)cell[1]);
}

/* Such as "kg", "(per person)" or "EUR/kg". */
static bool is_unit(const char *cell)
{
    char stem[LONGEST_UNIT];
    snprintf(stem, sizeof stem, "%.*s", (int)strcspn(cell, "/"), cell);
    return amount_is_unit(stem) || is_in_brackets(cell);
}

/* What a row of units has above text: a dash, its own name or a pattern. */
static bool is_filler(const char *cell)
{
    static const char *const fillers[] = {"",      "-",       "–",          "—",      "unit",
                                          "units", "einheit", "unité",      "unidad", "text",
                                          "utc",   "hh:mm",   "yyyy-mm-dd", NULL};
    return text_choice(cell, fillers) >= 0;
}

static bool is_units_row(const struct sheet *sheet, size_t index)
{
    const json_t *row = sheet_row(sheet, index);
    const json_t *below = sheet_row(sheet, sheet_next_filled(sheet, index + 1));
    bool has_unit = false;
    for (size_t i = 0; i < json_array_size(row); i++) {
        const char *cell = grid_cell(row, i), *under = grid_cell(below, i);
        struct amount unused;
        const bool heads_number = amount_read(under, '.', &unused);
        if (is_unit(cell) && (heads_number || !under[0] || is_in_brackets(cell)))
            has_unit |= heads_number;
        else if (strlen(cell) >= LONGEST_UNIT ||
                 (heads_number ? strpbrk(cell, "0123456789") != NULL : !is_filler(cell)))
            return false;
    }
    return has_unit;
}

void sheet_find_header(struct sheet *sheet, int64_t given_row)
{
    size_t fullest = 0, index = sheet_next_filled(sheet, 0);
    for (size_t i = 0; i < json_array_size(sheet->grid); i++) {
        const json_t *row = sheet_row(sheet, i);
        fullest = grid_filled(row) > fullest ? grid_filled(row) : fullest;
        sheet->width = json_array_size(row) > sheet->width ? json_array_size(row) : sheet->width;
    }
    if (given_row == 0)
        return;
    if (given_row > 0)
        index = (size_t)given_row - 1;
    for (int skipped = 0;
         given_row < 0 && skipped < MOST_TITLE_ROWS && is_title(sheet, index, fullest); skipped++)
        index = sheet_next_filled(sheet, index + 1);
    sheet->header = sheet_row(sheet, index);
    sheet->header_index = index;
    sheet->first = index + 1;
    if (is_units_row(sheet, sheet->first))
        sheet->units = sheet_row(sheet, sheet->first++);
}

bool sheet_check_shape(const struct sheet *sheet, bool ends_in_newline, struct problem *problem)
{
    const size_t count = json_array_size(sheet->grid), named = json_array_size(sheet->header);
    size_t regular = 0;
    for (size_t i = sheet->first; sheet->header && i < count; i++) {
        const json_t *row = sheet_row(sheet, i);
        regular += json_array_size(row) == named;
        for (size_t extra = named; extra < json_array_size(row); extra++)
            if (grid_cell(row, extra)[0])
                return problem_set(problem, PROBLEM_UNUSABLE,
                                   "row %zu has %zu cells but the header in row %zu has %zu; put "
                                   "quotes around a cell that holds a \"%c\", or give the source a "
                                   "\"header_row\"",
                                   i + 1, json_array_size(row), sheet->header_index + 1, named,
                                   sheet->delimiter);
    }
    const json_t *last = sheet_row(sheet, count - 1);
    if (!ends_in_newline && regular > 0 && regular == count - sheet->first - 1 &&
        json_array_size(last) < named && grid_filled(last) > 0)
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "the file ends in the middle of row %zu; if it is whole, end that row "
                           "with a line break",
                           count);
    return true;
}

json_t *sheet_title(const struct sheet *sheet)
{
    const size_t index = sheet_next_filled(sheet, 0);
    const json_t *row = index < sheet->header_index ? sheet_row(sheet, index) : NULL;
    struct buffer title = {0};
    for (size_t i = 0; i < json_array_size(row); i++)
        if (grid_cell(row, i)[0])
            buffer_printf(&title, "%s%s", title.size ? ", " : "", grid_cell(row, i));
    json_t *value = json_text_or_null(buffer_text(&title));
    buffer_free(&title);
    return value;
}

bool sheet_is_message(const struct sheet *sheet, const char *text)
{
    return !sheet_row(sheet, sheet_next_filled(sheet, sheet->first)) &&
           (grid_filled(sheet->header) <= 1 || strstr(text, ", ") || strstr(text, "; "));
}

json_t *sheet_unit(const struct sheet *sheet, size_t column)
{
    const char *cell = grid_cell(sheet->units, column);
    if (is_filler(cell))
        return NULL;
    return is_in_brackets(cell) ? json_stringn(cell + 1, strlen(cell) - 2) : json_string(cell);
}
