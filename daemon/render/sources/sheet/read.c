/* A spreadsheet as {"title", "columns", "headings", "units", "decimals", "rows", "typed"}. */
#include "render/sources/sheet/read.h"
#include "base/json.h"
#include "base/sharing.h"
#include "base/text.h"
#include "base/warnings.h"
#include "render/sources/sheet/columns.h"
#include "render/sources/sheet/csv.h"
#include "render/sources/sheet/workbook.h"

#include <stdlib.h>
#include <string.h>

#define DEFAULT_LIMIT 1000
/* The rows come twice, and together must stay within what the daemon takes from the worker. */
#define MOST_TYPED_BYTES (7 << 20)
#define CELL_BYTES 64

struct table {
    json_t *names, *headings, *units, *decimals, *rows, *typed;
    size_t places[MOST_COLUMNS]; /* in the grid, of each name */
    size_t typed_bytes;
};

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

static void add_columns(struct table *table, const struct sheet *sheet,
                        const struct column *columns)
{
    json_t *taken = json_object();
    for (size_t i = 0; i < sheet->width; i++) {
        const char *heading = grid_cell(sheet->header, i);
        if (!heading[0] && columns[i].numbers + columns[i].words + columns[i].codes == 0)
            continue;
        json_t *name = unique_name(heading, json_array_size(table->names), taken);
        json_t *unit = sheet_unit(sheet, i);
        if (unit)
            json_object_set_new(table->units, json_string_value(name), unit);
        table->places[json_array_size(table->names)] = i;
        json_array_append_new(table->names, name);
        json_array_append_new(table->headings, json_string(heading));
    }
    json_decref(taken);
}

static void add_row(struct table *table, const json_t *cells, const struct column *columns)
{
    json_t *row = json_object(), *typed = json_object();
    for (size_t i = 0; i < json_array_size(table->names); i++) {
        const char *name = json_string_value(json_array_get(table->names, i));
        const size_t place = table->places[i];
        int decimals;
        json_t *value = column_value(&columns[place], cells, place, &decimals);
        if (decimals > json_member_integer(table->decimals, name, -1))
            json_object_set_new(table->decimals, name, json_integer(decimals));
        table->typed_bytes += CELL_BYTES + strlen(name) + strlen(grid_cell(cells, place));
        if (table->typed_bytes <= MOST_TYPED_BYTES)
            json_object_set_new(typed, name, json_string(grid_cell(cells, place)));
        json_object_set_new(row, name, value);
    }
    json_array_append_new(table->rows, row);
    json_array_append_new(table->typed, typed);
}

static json_t *build(const struct sheet *sheet, const struct column *columns,
                     const struct source_document *document)
{
    const size_t limit = (size_t)json_member_integer(document->options, "limit", DEFAULT_LIMIT);
    struct table table = {json_array(), json_array(), json_object(),   json_object(),
                          json_array(), json_array(), .typed_bytes = 0};
    size_t count = 0;
    add_columns(&table, sheet, columns);
    for (size_t index = sheet_next_filled(sheet, sheet->first); sheet_row(sheet, index);
         index = sheet_next_filled(sheet, index + 1))
        if (++count <= limit)
            add_row(&table, sheet_row(sheet, index), columns);
    if (count > limit)
        warnings_array_add(document->cuts,
                           "only the first %zu of %zu rows are used; raise the source's \"limit\"",
                           limit, count);
    if (table.typed_bytes > MOST_TYPED_BYTES) {
        json_decref(table.typed);
        table.typed = json_null();
    }
    return json_pack("{s:o, s:o, s:o, s:o, s:o, s:o, s:o}", "title", sheet_title(sheet), "columns",
                     table.names, "headings", table.headings, "units", table.units, "decimals",
                     table.decimals, "rows", table.rows, "typed", table.typed);
}

/* `text` is NULL for a workbook. */
static json_t *read_sheet(struct sheet *sheet, const struct source_document *document,
                          const struct buffer *text, struct problem *problem)
{
    const json_t *options = document->options;
    const int64_t header_row = json_member_integer(options, "header_row", -1);
    sheet_find_header(sheet, header_row);
    if (header_row > 0 && grid_filled(sheet->header) == 0) {
        problem_set(problem, PROBLEM_UNUSABLE, "the header_row, %d, is empty", (int)header_row);
        return NULL;
    }
    if (sheet->width == 0 ||
        (text && header_row < 0 && sheet_is_message(sheet, buffer_text(text)))) {
        document_refuse("", "a table", problem);
        return NULL;
    }
    struct column *columns = calloc(sheet->width, sizeof *columns);
    const bool ok =
        columns &&
        (!text || sheet_check_shape(sheet, text->data[text->size - 1] == '\n', problem)) &&
        columns_survey(sheet, json_member_text(options, "decimal", NULL), columns, problem);
    json_t *value = ok ? build(sheet, columns, document) : NULL;
    free(columns);
    return value;
}

bool sheet_text(const struct source_document *document, struct buffer *text,
                struct problem *problem)
{
    static const char *const openings[] = {"<?xml", "{\"", "{\n", "{ ", "[{", "[\n", "BEGIN:V"};
    if (!document_text(document, NULL, text, problem))
        return false;
    const char *start = buffer_text(text) + strspn(buffer_text(text), " \t\n");
    if (document_is_web_page(start))
        return problem_set(
            problem, PROBLEM_UNUSABLE,
            "the reply is a web page, not a sheet; check that the URL is that of the "
            "file itself, and if it asks to sign in, " SHARING_ADVICE);
    for (size_t i = 0; i < COUNT_OF(openings); i++)
        if (strncmp(start, openings[i], strlen(openings[i])) == 0)
            return document_refuse(start, "CSV", problem);
    return true;
}

json_t *csv_read(const struct source_document *document, struct problem *problem)
{
    const bool is_workbook = archive_is_in(&document->input);
    struct buffer text = {0};
    struct sheet sheet = {0};
    json_t *grid = NULL;
    if (is_workbook) {
        grid = workbook_read(document, problem);
    } else if (sheet_text(document, &text, problem)) {
        sheet.delimiter = json_member_text(document->options, "delimiter", "")[0];
        grid = csv_grid_read(buffer_text(&text), &sheet.delimiter, problem);
        if (json_object_get(document->options, "sheet"))
            warnings_array_add(document->warnings,
                               "\"sheet\" has no effect, since a CSV file has only one");
    }
    sheet.grid = grid;
    json_t *value = grid ? read_sheet(&sheet, document, is_workbook ? NULL : &text, problem) : NULL;
    json_decref(grid);
    buffer_free(&text);
    return value;
}
