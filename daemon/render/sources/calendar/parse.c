#include "render/sources/calendar/parse.h"

#include "base/text.h"
#include "render/sources/calendar/caldav.h"
#include "render/sources/calendar/mend.h"

#include <string.h>

/* Joins folded lines, in place. */
static void unfold(struct buffer *text)
{
    size_t kept = 0;
    for (size_t i = 0; i < text->size; i++) {
        const uint8_t *at = text->data + i;
        const size_t line_end = at[0] == '\r' && at[1] == '\n' ? 2 : at[0] == '\n';
        if (line_end && (at[line_end] == ' ' || at[line_end] == '\t'))
            i += line_end;
        else
            text->data[kept++] = *at;
    }
    text->size = kept;
    if (text->data)
        text->data[kept] = '\0';
}

/* Writers fold by bytes, even inside a character, so such a file is unfolded before decoding. */
static bool read_text(const struct source_document *document, struct buffer *text,
                      struct problem *problem)
{
    const struct input *input = &document->input;
    struct source_document joined = *document;
    struct buffer bytes = {0};
    if (input->size && !memchr(input->data, 0, input->size) &&
        text_valid_length((const char *)input->data, input->size) < input->size &&
        buffer_append(&bytes, input->data, input->size)) {
        unfold(&bytes);
        joined.input = (struct input){.data = bytes.data, .size = bytes.size};
    }
    const bool read = document_text(&joined, NULL, text, problem);
    buffer_free(&bytes);
    return read;
}

bool calendar_is_in(const char *text)
{
    return strcasestr(text, "BEGIN:VCALENDAR") || strcasestr(text, "BEGIN:VEVENT") ||
           strcasestr(text, "BEGIN:VTODO");
}

static const char *last_of(const char *text, const char *line)
{
    for (const char *next; (next = strcasestr(text + 1, line));)
        text = next;
    return text;
}

/* Appends the calendars of the text as libical takes them. Bare events get one around them. */
static bool prepare(const char *text, struct buffer *out, struct problem *problem)
{
    const char *start = strcasestr(text, "BEGIN:VCALENDAR");
    if (!calendar_is_in(text) || document_is_web_page(text))
        return document_refuse(text, "a calendar", problem);
    if (start && !strcasestr(last_of(start, "\nBEGIN:VCALENDAR"), "\nEND:VCALENDAR"))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "the calendar is cut short: it has no END:VCALENDAR");
    buffer_printf(out, "%s", start ? "" : "BEGIN:VCALENDAR\n");
    calendar_mend(start ? start : strcasestr(text, "BEGIN:V"), out);
    buffer_printf(out, "%s", start ? "" : "END:VCALENDAR\n");
    return !out->failed || problem_no_memory(problem);
}

static icalcomponent *parse(const char *text, struct problem *problem)
{
    icalerror_set_errors_are_fatal(0);
    icalcomponent *parsed = icalparser_parse_string(text);
    if (!parsed)
        problem_set(problem, PROBLEM_UNUSABLE,
                    "the calendar is damaged: its BEGIN and END lines do not match");
    if (!parsed || icalcomponent_isa(parsed) == ICAL_XROOT_COMPONENT)
        return parsed;
    icalcomponent *root = icalcomponent_new(ICAL_XROOT_COMPONENT);
    if (root)
        icalcomponent_add_component(root, parsed);
    else
        icalcomponent_free(parsed);
    return root;
}

icalcomponent *calendar_parse(const struct source_document *document, struct problem *problem)
{
    struct buffer text = {0}, prepared = {0};
    bool ok = read_text(document, &text, problem) && caldav_unwrap(&text, problem);
    unfold(&text);
    ok = ok && prepare(buffer_text(&text), &prepared, problem);
    buffer_free(&text);
    icalcomponent *root = ok ? parse(buffer_text(&prepared), problem) : NULL;
    buffer_free(&prepared);
    return root;
}
