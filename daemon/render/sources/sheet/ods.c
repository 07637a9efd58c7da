/* OpenDocument spreadsheets, which store each cell's text as it is shown. */
#include "base/text.h"
#include "render/sources/sheet/grid.h"
#include "render/sources/sheet/workbook.h"

#include <string.h>

#define MOST_SPACES 100

struct reading {
    struct sheet_choice *choice;
    struct grid_builder grid;
    json_t *hidden_styles; /* as keys */
    int64_t row, column;   /* the next to be described */
};

static void append_text(const xmlNode *parent, struct buffer *text)
{
    for (const xmlNode *node = parent->children; node; node = node->next) {
        if (node->type == XML_TEXT_NODE && node->content)
            buffer_printf(text, "%s", (const char *)node->content);
        else if (element_is(node, "s") || element_is(node, "tab"))
            buffer_printf(text, "%*s", (int)(element_integer(node, "c", 1) % MOST_SPACES), "");
        else if (element_is(node, "line-break"))
            buffer_printf(text, "\n");
        else if (node->type == XML_ELEMENT_NODE && !element_is(node, "annotation"))
            append_text(node, text);
    }
}

/* Programs that write these files themselves may give only the value. */
static void read_text(const xmlNode *cell, struct buffer *text)
{
    static const char *const values[] = {"value", "string-value", "date-value", "boolean-value"};
    for (const xmlNode *node = cell->children; node; node = node->next) {
        if (element_is(node, "p")) {
            buffer_printf(text, "%s", text->size ? "\n" : "");
            append_text(node, text);
        }
    }
    for (size_t i = 0; !text->data && i < COUNT_OF(values); i++)
        if (element_attribute(cell, values[i])[0])
            buffer_printf(text, "%s", element_attribute(cell, values[i]));
}

static bool is_hidden(const xmlNode *element)
{
    const char *visibility = element_attribute(element, "visibility");
    return visibility[0] && strcmp(visibility, "visible") != 0;
}

/* The blank rest of a sheet is one cell, repeated a million times. */
static void read_row(struct reading *reading, const xmlNode *row)
{
    const int64_t rows = element_integer(row, "number-rows-repeated", 1);
    int64_t column = 0;
    for (const xmlNode *cell = row->children; cell && !is_hidden(row); cell = cell->next) {
        if (cell->type != XML_ELEMENT_NODE)
            continue;
        const int64_t columns = element_integer(cell, "number-columns-repeated", 1);
        struct buffer text = {0};
        double value;
        const bool is_number = text_to_number(element_attribute(cell, "value"), &value);
        if (element_is(cell, "table-cell"))
            read_text(cell, &text);
        char *shown = text.size ? text_trim((char *)text.data) : NULL;
        for (int64_t i = 0; shown && shown[0] && i < rows * columns && !reading->grid.too_large;
             i++)
            grid_put(&reading->grid, reading->row + i / columns, column + i % columns, shown,
                     is_number ? &value : NULL);
        buffer_free(&text);
        column += columns;
    }
    reading->row += rows;
}

static bool visit(void *context, const xmlNode *element)
{
    struct reading *reading = context;
    const bool was_chosen = reading->choice->is_made;
    if (element_is(element, "table-properties") &&
        strcmp(element_attribute(element, "display"), "false") == 0 &&
        element_is(element->parent, "style")) {
        json_object_set_new(reading->hidden_styles, element_attribute(element->parent, "name"),
                            json_true());
    } else if (element_is(element, "table") && element_is(element->parent, "spreadsheet")) {
        sheet_is_chosen(
            reading->choice, element_attribute(element, "name"),
            json_object_get(reading->hidden_styles, element_attribute(element, "style-name")));
        return !was_chosen;
    } else if (was_chosen && element_is(element, "table-column")) {
        const int64_t count = element_integer(element, "number-columns-repeated", 1);
        grid_hide_columns(&reading->grid, reading->column, is_hidden(element) ? count : 0);
        reading->column += count;
    } else if (was_chosen && element_is(element, "table-row")) {
        read_row(reading, element);
    }
    return !reading->grid.too_large;
}

json_t *ods_read(struct archive *archive, struct sheet_choice *choice, struct problem *problem)
{
    struct reading reading = {.choice = choice, .hidden_styles = json_object()};
    const bool ok = archive_read(archive, "content.xml",
                                 &(struct part_visitor){visit, &reading, "table-row"}, problem) &&
                    sheet_was_found(choice, problem);
    json_decref(reading.hidden_styles);
    return grid_finish(&reading.grid, ok, problem);
}
