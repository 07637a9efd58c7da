/* Excel's workbooks, which store values and say how to format them. */
#include "base/json.h"
#include "base/text.h"
#include "base/warnings.h"
#include "render/sources/sheet/format.h"
#include "render/sources/sheet/grid.h"
#include "render/sources/sheet/workbook.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PATH_SIZE 256

struct reading {
    const struct source_document *document;
    struct sheet_choice *choice;
    json_t *sheet_paths; /* by relationship */
    char sheet_path[PATH_SIZE], strings_path[PATH_SIZE], styles_path[PATH_SIZE];
    json_t *strings, *own_codes; /* the codes are by number */
    json_t *style_codes;
    struct formatter formatter;
    struct grid_builder grid;
    int64_t row;
};

static bool visit_relationship(void *context, const xmlNode *element)
{
    struct reading *reading = context;
    const char *type = strrchr(element_attribute(element, "Type"), '/');
    const char *target = element_attribute(element, "Target");
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s%s", target[0] == '/' ? "" : "xl/", target + (target[0] == '/'));
    if (type && strcmp(type, "/worksheet") == 0)
        json_object_set_new(reading->sheet_paths, element_attribute(element, "Id"),
                            json_string(path));
    else if (type && strcmp(type, "/sharedStrings") == 0)
        text_copy(reading->strings_path, PATH_SIZE, path);
    else if (type && strcmp(type, "/styles") == 0)
        text_copy(reading->styles_path, PATH_SIZE, path);
    return true;
}

static bool visit_workbook(void *context, const xmlNode *element)
{
    struct reading *reading = context;
    const char *path =
        json_member_text(reading->sheet_paths, element_attribute(element, "id"), NULL);
    reading->formatter.from_1904 |=
        element_is(element, "workbookPr") && element_flag(element, "date1904");
    if (element_is(element, "sheet") && path &&
        sheet_is_chosen(reading->choice, element_attribute(element, "name"),
                        strcasestr(element_attribute(element, "state"), "hidden")))
        text_copy(reading->sheet_path, PATH_SIZE, path);
    return true;
}

static bool visit_style(void *context, const xmlNode *element)
{
    struct reading *reading = context;
    const char *number = element_attribute(element, "numFmtId");
    if (element_is(element->parent, "numFmts"))
        json_object_set_new(reading->own_codes, number,
                            json_string(element_attribute(element, "formatCode")));
    else if (element_is(element->parent, "cellXfs"))
        json_array_append_new(reading->style_codes,
                              json_string(json_member_text(
                                  reading->own_codes, number,
                                  format_built_in(element_integer(element, "numFmtId", 0)))));
    return true;
}

/* A control character is written _x000D_. */
static void append_unescaped(const char *text, struct buffer *out)
{
    for (const char *at; (at = strstr(text, "_x00"));) {
        const bool is_escape = strspn(at + 4, "0123456789ABCDEFabcdef") == 2 && at[6] == '_';
        const long code = is_escape ? strtol(at + 4, NULL, 16) : 0;
        buffer_append(out, text, (size_t)(at - text) + !is_escape);
        if (code == '\n' || code == '\t' || code == '_')
            buffer_printf(out, "%c", (char)code);
        text = at + (is_escape ? 7 : 1);
    }
    buffer_printf(out, "%s", text);
}

/* Of a value, or a string in runs. Japanese adds the pronunciation, which is not shown. */
static void append_text(const xmlNode *parent, struct buffer *out)
{
    for (const xmlNode *node = parent->children; node; node = node->next) {
        if (node->content && (element_is(parent, "t") || element_is(parent, "v")) &&
            (node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE))
            append_unescaped((const char *)node->content, out);
        else if (node->type == XML_ELEMENT_NODE && !element_is(node, "rPh"))
            append_text(node, out);
    }
}

static bool visit_string(void *context, const xmlNode *element)
{
    struct reading *reading = context;
    struct buffer text = {0};
    if (element_is(element, "si")) {
        append_text(element, &text);
        json_array_append_new(reading->strings, json_text_or_null(buffer_text(&text)));
    }
    buffer_free(&text);
    return true;
}

static bool has_formula(const xmlNode *cell)
{
    for (const xmlNode *node = cell->children; node; node = node->next)
        if (element_is(node, "f"))
            return true;
    return false;
}

/* Appends what the cell shows. Returns whether it is a number, which is then in `value`. */
static bool show_cell(struct reading *reading, const xmlNode *cell, const char *stored,
                      struct buffer *shown, double *value)
{
    const char *type = element_attribute(cell, "t");
    const char *code = json_string_value(
        json_array_get(reading->style_codes, (size_t)element_integer(cell, "s", 0)));
    int64_t index;
    if (strcmp(type, "s") == 0 && text_to_integer(stored, 0, INT32_MAX, &index)) {
        const char *text = json_string_value(json_array_get(reading->strings, (size_t)index));
        buffer_printf(shown, "%s", text ? text : "");
    } else if (strcmp(type, "b") == 0 && stored[0]) {
        buffer_printf(shown, "%s", stored[0] == '0' ? "FALSE" : "TRUE");
    } else if ((strcmp(type, "d") == 0 && format_read_date(&reading->formatter, stored, value)) ||
               ((!type[0] || strcmp(type, "n") == 0) && text_to_number(stored, value))) {
        return format_number(&reading->formatter, *value, code ? code : "", shown);
    } else {
        buffer_printf(shown, "%s", stored);
    }
    if (!stored[0] && strcmp(type, "str") != 0 && has_formula(cell))
        warnings_array_add(reading->document->warnings,
                           "formulas have no saved results, so their cells are blank; open the "
                           "workbook in a spreadsheet program and save it");
    return false;
}

/* From "AB12". A cell with no reference follows the one before. */
static int64_t column_of(const xmlNode *cell, int64_t next)
{
    int64_t column = 0;
    for (const char *at = element_attribute(cell, "r");
         *at >= 'A' && *at <= 'Z' && column <= MOST_COLUMNS; at++)
        column = column * 26 + *at - 'A' + 1;
    return column ? column - 1 : next;
}

static void read_row(struct reading *reading, const xmlNode *row)
{
    int64_t column = -1;
    reading->row = element_integer(row, "r", reading->row + 1);
    for (const xmlNode *cell = row->children; cell && !element_flag(row, "hidden");
         cell = cell->next) {
        if (!element_is(cell, "c"))
            continue;
        struct buffer stored = {0}, shown = {0};
        double value;
        column = column_of(cell, column + 1);
        append_text(cell, &stored);
        const bool is_number = show_cell(reading, cell, buffer_text(&stored), &shown, &value);
        if (shown.size)
            grid_put(&reading->grid, reading->row - 1, column, (char *)shown.data,
                     is_number ? &value : NULL);
        buffer_free(&stored);
        buffer_free(&shown);
    }
}

static bool visit_sheet(void *context, const xmlNode *element)
{
    struct reading *reading = context;
    if (element_is(element, "col") && element_flag(element, "hidden")) {
        const int64_t first = element_integer(element, "min", 0);
        grid_hide_columns(&reading->grid, first - 1,
                          element_integer(element, "max", first) - first + 1);
    } else if (element_is(element, "row") && element_is(element->parent, "sheetData")) {
        read_row(reading, element);
    }
    return !reading->grid.too_large;
}

static bool read_parts(struct archive *archive, struct reading *reading, struct problem *problem)
{
    const struct part_visitor relationships = {visit_relationship, reading, NULL},
                              workbook = {visit_workbook, reading, NULL},
                              styles = {visit_style, reading, NULL},
                              strings = {visit_string, reading, "si"},
                              sheet = {visit_sheet, reading, "row"};
    return archive_read(archive, "xl/_rels/workbook.xml.rels", &relationships, problem) &&
           archive_read(archive, "xl/workbook.xml", &workbook, problem) &&
           sheet_was_found(reading->choice, problem) &&
           (!archive_has(archive, reading->styles_path) ||
            archive_read(archive, reading->styles_path, &styles, problem)) &&
           (!archive_has(archive, reading->strings_path) ||
            archive_read(archive, reading->strings_path, &strings, problem)) &&
           archive_read(archive, reading->sheet_path, &sheet, problem);
}

json_t *xlsx_read(struct archive *archive, struct sheet_choice *choice,
                  const struct source_document *document, struct problem *problem)
{
    struct reading reading = {.document = document,
                              .choice = choice,
                              .sheet_paths = json_object(),
                              .strings = json_array(),
                              .own_codes = json_object(),
                              .style_codes = json_array(),
                              .formatter = formatter_for(document->language)};
    const bool ok = read_parts(archive, &reading, problem);
    formatter_free(&reading.formatter);
    json_decref(reading.sheet_paths);
    json_decref(reading.strings);
    json_decref(reading.own_codes);
    json_decref(reading.style_codes);
    return grid_finish(&reading.grid, ok, problem);
}
