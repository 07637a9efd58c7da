#include "render/sources/sheet/workbook.h"

#include "base/json.h"

#include <string.h>

static bool find_spreadsheet(void *found, const xmlNode *element)
{
    if (!element_is(element->parent, "body"))
        return true;
    *(bool *)found = element_is(element, "spreadsheet");
    return false;
}

const char *workbook_format(struct archive *archive)
{
    if (archive_has(archive, "xl/workbook.xml"))
        return "xlsx";
    /* One that is locked cannot be told from a text, and its reader will say so. */
    bool is_spreadsheet = archive_has(archive, "content.xml");
    archive_read(archive, "content.xml",
                 &(struct part_visitor){find_spreadsheet, &is_spreadsheet, NULL},
                 &(struct problem){0});
    return is_spreadsheet ? "ods" : NULL;
}

json_t *workbook_read(const struct source_document *document, struct problem *problem)
{
    struct archive *archive = archive_open(&document->input, problem);
    if (!archive)
        return NULL;
    struct sheet_choice choice = {json_member_text(document->options, "sheet", NULL), json_array(),
                                  false};
    const char *format = workbook_format(archive);
    json_t *grid = NULL;
    if (!format)
        problem_set(problem, PROBLEM_UNUSABLE,
                    "the reply is an office file or an archive, but no xlsx or ods workbook; save "
                    "the sheet as one of those, or as CSV");
    else if (strcmp(format, "xlsx") == 0)
        grid = xlsx_read(archive, &choice, document, problem);
    else
        grid = ods_read(archive, &choice, problem);
    json_decref(choice.passed);
    archive_close(archive);
    return grid;
}
