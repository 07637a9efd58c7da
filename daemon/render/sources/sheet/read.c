/* A spreadsheet as {"title", "columns", "decimals", "rows"}. */
#include "base/json.h"
#include "base/warnings.h"
#include "render/sources/document.h"
#include "render/sources/sheet/csv.h"
#include "render/sources/sheet/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_LIMIT 1000
#define MOST_TITLE_ROWS 20
#define LARGEST_EXACT 1e15

struct sheet {
    const json_t *grid;
    const json_t *header; /* NULL when there is none */
    size_t header_index, first, width;
    char delimiter;
};

/* What a column's cells say about themselves. */
struct column {
    size_t numbers, words, codes; /* a code has digits but is no number */
    bool needs_point, needs_comma;
    size_t doubtful_row; /* from 1: a cell such as 1.234, which reads either way */
    char mark;           /* 0 for a column of text */
    json_t *name;        /* NULL for an empty column */
};

static const json_t *row_at(const struct sheet *sheet, size_t index)
{
    return json_array_get(sheet->grid, index);
}

static size_t next_filled_row(const struct sheet *sheet, size_t index)
{
    while (index < json_array_size(sheet->grid) && csv_filled(row_at(sheet, index)) == 0)
        index++;
    return index;
}

static bool has_digit(const json_t *row)
{
    for (size_t i = 0; i < json_array_size(row); i++)
        if (strpbrk(csv_cell(row, i), "0123456789"))
            return true;
    return false;
}

static bool is_title(const struct sheet *sheet, size_t index, size_t fullest)
{
    const size_t next_index = next_filled_row(sheet, index + 1);
    const json_t *row = row_at(sheet, index), *next = row_at(sheet, next_index);
    const size_t filled = csv_filled(row);
    const bool set_apart = next_index > index + 1 && csv_filled(row_at(sheet, next_index + 1)) > 0;
    if (!next || fullest == 1)
        return set_apart;
    if (filled == 1)
        return fullest > 2 || csv_cell(row, 0)[0] || !csv_cell(row, json_array_size(next) - 1)[0];
    /* Short, and above a blank row or a row of names. A header may only lack a name or two. */
    return filled < fullest &&
           (set_apart || 2 * json_array_size(row) <= fullest ||
            (has_digit(row) && !has_digit(next) && csv_filled(next) == fullest));
}

static void find_header(struct sheet *sheet, int64_t given_row)
{
    size_t fullest = 0, index = next_filled_row(sheet, 0);
    for (size_t i = 0; i < json_array_size(sheet->grid); i++) {
        const json_t *row = row_at(sheet, i);
        fullest = csv_filled(row) > fullest ? csv_filled(row) : fullest;
        sheet->width = json_array_size(row) > sheet->width ? json_array_size(row) : sheet->width;
    }
    if (given_row == 0)
        return;
    if (given_row > 0)
        index = (size_t)given_row - 1;
    for (int skipped = 0;
         given_row < 0 && skipped < MOST_TITLE_ROWS && is_title(sheet, index, fullest); skipped++)
        index = next_filled_row(sheet, index + 1);
    sheet->header = row_at(sheet, index);
    sheet->header_index = index;
    sheet->first = index + 1;
}

static bool check_shape(const struct sheet *sheet, bool ends_in_newline, struct problem *problem)
{
    const size_t count = json_array_size(sheet->grid), named = json_array_size(sheet->header);
    size_t regular = 0;
    for (size_t i = sheet->first; sheet->header && i < count; i++) {
        const json_t *row = row_at(sheet, i);
        regular += json_array_size(row) == named;
        for (size_t extra = named; extra < json_array_size(row); extra++)
            if (csv_cell(row, extra)[0])
                return problem_set(problem, PROBLEM_UNUSABLE,
                                   "row %zu has %zu cells but the header in row %zu has %zu; put "
                                   "quotes around a cell that holds a \"%c\", or give the source a "
                                   "\"header_row\"",
                                   i + 1, json_array_size(row), sheet->first, named,
                                   sheet->delimiter);
    }
    const json_t *last = row_at(sheet, count - 1);
    if (!ends_in_newline && regular > 0 && regular == count - sheet->first - 1 &&
        json_array_size(last) < named && csv_filled(last) > 0)
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "the file ends in the middle of row %zu; if it is whole, end that row "
                           "with a line break",
                           count);
    return true;
}

static struct column survey(const struct sheet *sheet, size_t place)
{
    struct column column = {0};
    for (size_t i = sheet->first; i < json_array_size(sheet->grid); i++) {
        const char *cell = csv_cell(row_at(sheet, i), place);
        struct csv_number pointed, commaed;
        const bool point = csv_number_read(cell, '.', &pointed);
        const bool comma = csv_number_read(cell, ',', &commaed);
        if (point || comma)
            column.numbers++;
        else if (strpbrk(cell, "0123456789") && strcmp(cell, "#DIV/0!") != 0)
            column.codes++;
        else if (cell[0])
            column.words++;
        column.needs_point |= point && !comma;
        column.needs_comma |= comma && !point;
        if (point && comma && pointed.value != commaed.value && !column.doubtful_row)
            column.doubtful_row = i + 1;
    }
    return column;
}

static bool is_numeric(const struct column *column)
{
    return column->numbers > 0 && column->numbers >= column->words && column->codes == 0 &&
           !(column->needs_point && column->needs_comma);
}

/* A column's own cells decide its decimal mark, then the other columns, then the delimiter. */
static bool choose_mark(const struct sheet *sheet, struct column *columns, size_t place,
                        const char *given, struct problem *problem)
{
    struct column *column = &columns[place];
    bool point = column->needs_point, comma = column->needs_comma;
    const bool decided = point || comma || !column->doubtful_row;
    for (size_t i = 0; !decided && i < sheet->width; i++) {
        point |= is_numeric(&columns[i]) && columns[i].needs_point;
        comma |= is_numeric(&columns[i]) && columns[i].needs_comma;
    }
    const char *cell = csv_cell(row_at(sheet, column->doubtful_row - 1), place);
    if (given)
        column->mark = given[0];
    else if (decided || point != comma)
        column->mark = comma ? ',' : '.';
    else if (sheet->delimiter == ';' ? strchr(cell, ',') != NULL : strchr(cell, '.') != NULL)
        column->mark = sheet->delimiter == ';' ? ',' : '.';
    return column->mark ||
           problem_set(problem, PROBLEM_UNUSABLE,
                       "%s in row %zu could have decimals or thousands; give the source a "
                       "\"decimal\" of \".\" or \",\"",
                       cell, column->doubtful_row);
}

/* A column with no name gets its letter, and a repeated name a number. */
static json_t *unique_name(const char *given, size_t place, json_t *taken)
{
    const char letters[] = {(char)('A' - 1 + place / 26 % 27), (char)('A' + place % 26), '\0'};
    const char *stem = given[0] ? given : letters + (letters[0] < 'A');
    json_t *name = json_string(stem);
    for (int number = 2; name && json_object_get(taken, json_string_value(name)); number++) {
        json_decref(name);
        name = json_sprintf("%s %d", stem, number);
    }
    json_object_set_new(taken, json_string_value(name), json_true());
    return name;
}

static json_t *cell_value(const char *cell, const struct column *column, json_t *decimals)
{
    struct csv_number number;
    const char *name = json_string_value(column->name);
    if (!column->mark || !csv_number_read(cell, column->mark, &number))
        return column->mark && !cell[0] ? json_null() : json_string(cell);
    if (number.decimals > json_member_integer(decimals, name, -1))
        json_object_set_new(decimals, name, json_integer(number.decimals));
    return number.value == floor(number.value) && fabs(number.value) < LARGEST_EXACT
               ? json_integer((json_int_t)number.value)
               : json_real(number.value);
}

static json_t *title_of(const struct sheet *sheet)
{
    const size_t index = next_filled_row(sheet, 0);
    const json_t *row = index < sheet->header_index ? row_at(sheet, index) : NULL;
    struct buffer title = {0};
    for (size_t i = 0; i < json_array_size(row); i++)
        if (csv_cell(row, i)[0])
            buffer_printf(&title, "%s%s", title.size ? ", " : "", csv_cell(row, i));
    json_t *value = json_text_or_null(buffer_text(&title));
    buffer_free(&title);
    return value;
}

static json_t *build(const struct sheet *sheet, struct column *columns,
                     const struct source_document *document)
{
    const size_t limit = (size_t)json_member_integer(document->options, "limit", DEFAULT_LIMIT);
    size_t count = 0;
    json_t *names = json_array(), *rows = json_array();
    json_t *decimals = json_object(), *taken = json_object();
    for (size_t i = 0; i < sheet->width; i++) {
        const char *given = csv_cell(sheet->header, i);
        if (given[0] || columns[i].numbers + columns[i].words + columns[i].codes > 0) {
            json_t *name = unique_name(given, json_array_size(names), taken);
            columns[i].name = json_array_append_new(names, name) == 0 ? name : NULL;
        }
    }
    for (size_t index = next_filled_row(sheet, sheet->first); row_at(sheet, index);
         index = next_filled_row(sheet, index + 1)) {
        if (++count > limit)
            continue;
        json_t *row = json_object();
        for (size_t i = 0; i < sheet->width; i++)
            if (columns[i].name)
                json_object_set_new(
                    row, json_string_value(columns[i].name),
                    cell_value(csv_cell(row_at(sheet, index), i), &columns[i], decimals));
        json_array_append_new(rows, row);
    }
    if (count > limit)
        warnings_array_add(document->cuts,
                           "only the first %zu of %zu rows are used; raise the source's \"limit\"",
                           limit, count);
    json_decref(taken);
    return json_pack("{s:o, s:o, s:o, s:o}", "title", title_of(sheet), "columns", names, "decimals",
                     decimals, "rows", rows);
}

/* A lone line is a server's message, unless it is written like the header of an empty sheet. */
static bool is_message(const struct sheet *sheet, const char *text)
{
    return !row_at(sheet, next_filled_row(sheet, sheet->first)) &&
           (csv_filled(sheet->header) <= 1 || strstr(text, ", ") || strstr(text, "; "));
}

static json_t *read_sheet(struct sheet *sheet, const struct source_document *document,
                          const struct buffer *text, struct problem *problem)
{
    const json_t *options = document->options;
    const int64_t header_row = json_member_integer(options, "header_row", -1);
    find_header(sheet, header_row);
    if (header_row > 0 && csv_filled(sheet->header) == 0) {
        problem_set(problem, PROBLEM_UNUSABLE, "the header_row, %d, is empty", (int)header_row);
        return NULL;
    }
    if (sheet->width == 0 || (header_row < 0 && is_message(sheet, buffer_text(text)))) {
        document_refuse("", "a table", problem);
        return NULL;
    }
    struct column *columns = calloc(sheet->width, sizeof *columns);
    bool ok = columns && check_shape(sheet, text->data[text->size - 1] == '\n', problem);
    for (size_t i = 0; ok && i < sheet->width; i++)
        columns[i] = survey(sheet, i);
    for (size_t i = 0; ok && i < sheet->width; i++)
        ok = !is_numeric(&columns[i]) ||
             choose_mark(sheet, columns, i, json_member_text(options, "decimal", NULL), problem);
    json_t *value = ok ? build(sheet, columns, document) : NULL;
    free(columns);
    return value;
}

static bool is_other_format(const char *text)
{
    static const char *const openings[] = {"<?xml", "{\"", "{\n", "{ ", "[{", "[\n", "BEGIN:V"};
    const char *start = text + strspn(text, " \t\n");
    for (size_t i = 0; i < sizeof openings / sizeof *openings; i++)
        if (strncmp(start, openings[i], strlen(openings[i])) == 0)
            return true;
    return document_is_web_page(text);
}

json_t *csv_read(const struct source_document *document, struct problem *problem)
{
    struct buffer text = {0};
    struct sheet sheet = {.delimiter = json_member_text(document->options, "delimiter", "")[0]};
    json_t *grid = NULL, *value = NULL;
    if (document_text(document, NULL, &text, problem) &&
        (!is_other_format(buffer_text(&text)) ||
         document_refuse(buffer_text(&text), "CSV", problem)))
        sheet.grid = grid = csv_grid_read(buffer_text(&text), &sheet.delimiter, problem);
    if (grid)
        value = read_sheet(&sheet, document, &text, problem);
    json_decref(grid);
    buffer_free(&text);
    return value;
}
