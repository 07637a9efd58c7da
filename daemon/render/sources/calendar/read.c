/* A calendar as {"name", "events", "warnings"}: what takes place in the days around today. */
#include "base/calendar.h"
#include "base/clock.h"
#include "base/json.h"
#include "base/text.h"
#include "base/warnings.h"
#include "render/sources/calendar/series.h"
#include "render/sources/document.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DEFAULT_DAYS 31
#define DEFAULT_LIMIT 1000
#define MOST_STEPS 400000
#define LONGEST_TEXT 2000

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

/* Wraps each VCALENDAR of the text in one root. */
static icalcomponent *parse(struct buffer *text, struct problem *problem)
{
    const char *start = strcasestr(buffer_text(text), "BEGIN:VCALENDAR"), *last = start;
    if (!start || document_is_web_page(buffer_text(text))) {
        document_refuse(buffer_text(text), "a calendar", problem);
        return NULL;
    }
    for (const char *next; (next = strcasestr(last + 1, "\nBEGIN:VCALENDAR"));)
        last = next;
    if (!strcasestr(last, "\nEND:VCALENDAR")) {
        problem_set(problem, PROBLEM_UNUSABLE,
                    "the calendar is cut short: it has no END:VCALENDAR");
        return NULL;
    }
    icalerror_set_errors_are_fatal(0);
    icalcomponent *parsed = icalparser_parse_string(start);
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

static json_t *text_value(const char *text)
{
    char copy[LONGEST_TEXT + sizeof ELLIPSIS];
    if (!text_copy(copy, LONGEST_TEXT, text ? text : ""))
        memcpy(copy + strlen(copy), ELLIPSIS, sizeof ELLIPSIS);
    return json_text_or_null(text_trim(copy));
}

static const char *property_text(icalcomponent *component, icalproperty_kind kind)
{
    icalproperty *property = icalcomponent_get_first_property(component, kind);
    return property ? icalvalue_get_text(icalproperty_get_value(property)) : NULL;
}

/* libical leaves a note in place of each line that it cannot read. */
static void warn_of_lost_times(icalcomponent *component, json_t *warnings)
{
    static const char *const needed[] = {"DTSTART", "DTEND", "DURATION",
                                         "RRULE",   "RDATE", "EXDATE"};
    /* A moved instance may be private by its series, which is not known yet. */
    const bool is_secret = component_is_private(component) ||
                           icalcomponent_get_first_property(component, ICAL_RECURRENCEID_PROPERTY);
    const char *title = is_secret ? icalcomponent_get_uid(component)
                                  : property_text(component, ICAL_SUMMARY_PROPERTY);
    for (icalproperty *note = icalcomponent_get_first_property(component, ICAL_XLICERROR_PROPERTY);
         note; note = icalcomponent_get_next_property(component, ICAL_XLICERROR_PROPERTY)) {
        const char *text = icalproperty_get_xlicerror(note);
        for (size_t i = 0; text && i < COUNT_OF(needed); i++)
            if (strstr(text, needed[i]) && !strstr(text, "No value"))
                warnings_array_add(warnings, "the %s of \"%.80s\" cannot be read", needed[i],
                                   title ? title : "");
    }
}

static void read_events(icalcomponent *root, struct zones *zones, struct buffer *events)
{
    for (icalcomponent *calendar =
             icalcomponent_get_first_component(root, ICAL_VCALENDAR_COMPONENT);
         calendar; calendar = icalcomponent_get_next_component(root, ICAL_VCALENDAR_COMPONENT)) {
        for (icalcompiter at = icalcomponent_begin_component(calendar, ICAL_VEVENT_COMPONENT);
             icalcompiter_deref(&at); icalcompiter_next(&at)) {
            struct event event;
            warn_of_lost_times(icalcompiter_deref(&at), zones->warnings);
            if (event_read(&event, icalcompiter_deref(&at), zones)) {
                event.place = events->size / sizeof event;
                buffer_append(events, &event, sizeof event);
            }
        }
    }
}

static int compare_events(const void *a, const void *b)
{
    const struct event *left = a, *right = b;
    const int order = strcmp(left->uid, right->uid);
    return order ? order : (left->place > right->place) - (left->place < right->place);
}

static void inherit_privacy(struct event *events, size_t count)
{
    bool is_private = false;
    for (size_t i = 0; i < count; i++)
        is_private |= !events[i].is_override && events[i].is_private;
    for (size_t i = 0; is_private && i < count; i++)
        events[i].is_private |=
            events[i].is_override &&
            !icalcomponent_get_first_property(events[i].component, ICAL_CLASS_PROPERTY);
}

static void expand_all(struct expansion *expansion, struct event *events, size_t count)
{
    if (count)
        qsort(events, count, sizeof *events, compare_events);
    for (size_t first = 0, end; first < count; first = end) {
        for (end = first + 1; end < count && events[first].uid[0] &&
                              strcmp(events[first].uid, events[end].uid) == 0;)
            end++;
        inherit_privacy(events + first, end - first);
        series_expand(expansion, events + first, end - first);
    }
}

/* Never by place in the file: servers shuffle that, and the picture would change for nothing. */
static int compare_occurrences(const void *a, const void *b)
{
    const struct occurrence *left = a, *right = b;
    if (left->start != right->start)
        return left->start < right->start ? -1 : 1;
    if (left->event->start.is_date != right->event->start.is_date)
        return left->event->start.is_date ? -1 : 1;
    if (left->end != right->end)
        return left->end < right->end ? -1 : 1;
    const char *left_title = property_text(left->event->component, ICAL_SUMMARY_PROPERTY);
    const char *right_title = property_text(right->event->component, ICAL_SUMMARY_PROPERTY);
    const int order = strcmp(left_title ? left_title : "", right_title ? right_title : "");
    return order ? order : strcmp(left->event->uid, right->event->uid);
}

static json_t *local_date(int64_t instant)
{
    const struct civil_time date = calendar_local(instant * SECOND_MS);
    return json_sprintf("%04d-%02d-%02d", date.year, date.month, date.day);
}

static json_t *occurrence_value(const struct occurrence *occurrence)
{
    icalcomponent *component = occurrence->event->component;
    icalproperty *transp = icalcomponent_get_first_property(component, ICAL_TRANSP_PROPERTY);
    const int64_t last_second = occurrence->end - (occurrence->end > occurrence->start);
    return json_pack("{s:o, s:o, s:o, s:o, s:I, s:I, s:o, s:o, s:b, s:b, s:b, s:b}", "uid",
                     text_value(occurrence->event->uid), "title",
                     text_value(property_text(component, ICAL_SUMMARY_PROPERTY)), "location",
                     text_value(property_text(component, ICAL_LOCATION_PROPERTY)), "description",
                     text_value(property_text(component, ICAL_DESCRIPTION_PROPERTY)), "start",
                     (json_int_t)occurrence->start, "end", (json_int_t)occurrence->end,
                     "start_date", local_date(occurrence->start), "end_date",
                     local_date(last_second), "all_day", occurrence->event->start.is_date, "busy",
                     !transp || icalproperty_get_transp(transp) != ICAL_TRANSP_TRANSPARENT,
                     "tentative", icalcomponent_get_status(component) == ICAL_STATUS_TENTATIVE,
                     "private", occurrence->event->is_private);
}

static json_t *list_occurrences(struct expansion *expansion, json_t *cuts)
{
    struct occurrence *found = (struct occurrence *)expansion->found.data;
    const size_t count = expansion->found.size / sizeof *found;
    json_t *list = json_array();
    if (count)
        qsort(found, count, sizeof *found, compare_occurrences);
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && compare_occurrences(&found[i - 1], &found[i]) == 0)
            continue;
        if (json_array_size(list) == expansion->limit) {
            warnings_array_add(cuts,
                               "only the first %zu events are used; raise the source's \"limit\", "
                               "or ask for fewer \"days\"",
                               expansion->limit);
            break;
        }
        json_array_append_new(list, occurrence_value(&found[i]));
    }
    return list;
}

static json_t *calendar_name(icalcomponent *calendar)
{
    for (icalproperty *property = icalcomponent_get_first_property(calendar, ICAL_X_PROPERTY);
         property; property = icalcomponent_get_next_property(calendar, ICAL_X_PROPERTY)) {
        const char *name = icalproperty_get_x_name(property);
        if (name && strcasecmp(name, "X-WR-CALNAME") == 0)
            return text_value(icalproperty_get_x(property));
    }
    return text_value(property_text(calendar, ICAL_NAME_PROPERTY));
}

static int64_t midnight(int64_t now, int64_t days_on)
{
    const struct civil_time today = calendar_local(now * SECOND_MS);
    const struct civil_time day = {
        .year = today.year, .month = today.month, .day = today.day + (int)days_on};
    return calendar_instant(&day) / SECOND_MS;
}

static json_t *read_calendars(icalcomponent *root, const struct source_document *document,
                              struct problem *problem)
{
    const json_t *options = document->options;
    struct expansion expansion = {
        .from = midnight(document->now, -json_member_integer(options, "past_days", 0)),
        .until = midnight(document->now, json_member_integer(options, "days", DEFAULT_DAYS)),
        .limit = (size_t)json_member_integer(options, "limit", DEFAULT_LIMIT),
        .steps_left = MOST_STEPS};
    struct buffer events = {0};
    json_t *warnings = json_array(), *value = NULL;
    zones_begin(&expansion.zones, warnings);
    read_events(root, &expansion.zones, &events);
    expand_all(&expansion, (struct event *)events.data, events.size / sizeof(struct event));
    zones_end(&expansion.zones);

    icalcomponent *first = icalcomponent_get_first_component(root, ICAL_VCALENDAR_COMPONENT);
    if (events.failed || expansion.found.failed)
        problem_no_memory(problem);
    else if (!first)
        document_refuse("", "a calendar", problem);
    else if (expansion.steps_left < 0)
        problem_set(problem, PROBLEM_UNUSABLE,
                    "the calendar's events repeat more than %d times; ask for fewer \"days\"",
                    MOST_STEPS);
    else
        value = json_pack("{s:o, s:o, s:O}", "name", calendar_name(first), "events",
                          list_occurrences(&expansion, document->cuts), "warnings", warnings);
    json_array_extend(document->warnings, warnings);
    json_decref(warnings);
    buffer_free(&expansion.found);
    buffer_free(&events);
    return value;
}

json_t *ical_read(const struct source_document *document, struct problem *problem)
{
    struct buffer text = {0};
    icalcomponent *root = read_text(document, &text, problem) ? parse(&text, problem) : NULL;
    buffer_free(&text);
    if (!root)
        return NULL;
    json_t *value = read_calendars(root, document, problem);
    icalcomponent_free(root);
    return value;
}
