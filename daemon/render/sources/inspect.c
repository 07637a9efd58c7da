#include "render/sources/inspect.h"

#include "base/media_types.h"
#include "render/sources/calendar/parse.h"
#include "render/sources/sheet/read.h"
#include "render/sources/sheet/workbook.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static json_t *facts(const char *kind, const char *format, const char *media_type)
{
    return json_pack("{s:s, s:s, s:s}", "kind", kind, "format", format, "media_type", media_type);
}

static json_t *inspect_workbook(const struct input *input, struct problem *problem)
{
    struct archive *archive = archive_open(input, problem);
    const char *format = archive ? workbook_format(archive) : NULL;
    archive_close(archive);
    if (!format)
        return NULL;
    return facts("sheet", format, strcmp(format, "ods") == 0 ? MEDIA_TYPE_ODS : MEDIA_TYPE_XLSX);
}

static json_t *inspect_calendar(const struct source_document *document, struct problem *problem)
{
    icalcomponent *root = calendar_parse(document, problem);
    if (!root)
        return NULL;
    icalcomponent_free(root);
    return facts("calendar", "ical", "text/calendar");
}

/* PostScript, XPM and Netpbm are pictures written as text. */
static bool is_picture_as_text(const char *text)
{
    return strncmp(text, "%!", 2) == 0 || strncmp(text, "/* XPM", 6) == 0 ||
           (text[0] == 'P' && isdigit((unsigned char)text[1]) && text[2] == '\n');
}

/* What could be read two ways is a sheet all the same: its source can settle it. */
static bool is_table(const char *text, bool may_be_list)
{
    size_t rows = 0, parted = 0;
    for (const char *line = text; *(line += strspn(line, " \n")); line += strcspn(line, "\n")) {
        rows++;
        parted += strcspn(line, ",;\t|\n") < strcspn(line, "\n");
    }
    return rows >= 2 && (may_be_list || parted >= 2) && !is_picture_as_text(text);
}

json_t *source_inspect(const struct input *input, bool may_be_list, struct problem *problem)
{
    if (archive_is_in(input))
        return inspect_workbook(input, problem);
    /* Its source may name the encoding, so any that is not Unicode will do. */
    const struct source_document document = {.input = *input, .content_type = "; charset=latin1"};
    struct buffer text = {0};
    const bool is_sheet = sheet_text(&document, &text, &(struct problem){0});
    const char *start = buffer_text(&text) + strspn(buffer_text(&text), " \t\n");
    json_t *value = NULL;
    if ((strncasecmp(start, "BEGIN:V", 7) == 0 || strcasestr(start, "\nBEGIN:V")) &&
        calendar_is_in(start))
        value = inspect_calendar(&document, problem);
    else if (is_sheet && is_table(start, may_be_list))
        value = facts("sheet", "csv", "text/csv");
    buffer_free(&text);
    return value;
}
