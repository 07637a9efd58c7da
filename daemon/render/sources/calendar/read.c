/* A calendar as {"name", "color", "events", "todos", "warnings"}, for the days around today. */
#include "base/calendar.h"
#include "base/json.h"
#include "base/warnings.h"
#include "render/sources/calendar/attendance.h"
#include "render/sources/calendar/parse.h"
#include "render/sources/calendar/property.h"
#include "render/sources/calendar/todos.h"

#include <stdlib.h>
#include <string.h>

#define DEFAULT_DAYS 31
#define DEFAULT_LIMIT 1000
#define MOST_STEPS 400000

static const char *calendar_name(icalcomponent *calendar)
{
    const char *name = property_extension(calendar, "X-WR-CALNAME");
    return name ? name : property_text(calendar, ICAL_NAME_PROPERTY);
}

/* Google names a calendar after its owner or its room, and Outlook has a line for the owner. */
static const char *owner_of(icalcomponent *calendar, const json_t *options)
{
    const char *owner = json_member_text(options, "owner", property_extension(calendar, "X-OWNER"));
    return owner ? owner : calendar_name(calendar);
}

/* Fills `list` with the sorted events or to-dos of every calendar, and returns their number. */
static size_t read_items(icalcomponent *root, icalcomponent_kind kind, const json_t *options,
                         struct zones *zones, struct buffer *list)
{
    icalcomponent *calendar = icalcomponent_get_first_component(root, ICAL_VCALENDAR_COMPONENT);
    const char *owner = owner_of(calendar, options);
    size_t count = 0;
    for (; calendar; calendar = icalcomponent_get_next_component(root, ICAL_VCALENDAR_COMPONENT)) {
        const bool cancels = icalcomponent_get_method(calendar) == ICAL_METHOD_CANCEL;
        for (icalcompiter at = icalcomponent_begin_component(calendar, kind);
             icalcompiter_deref(&at); icalcompiter_next(&at)) {
            struct event event = event_read(icalcompiter_deref(&at), owner, zones);
            event.place = count;
            event.cancelled |= cancels;
            count += buffer_append(list, &event, sizeof event);
        }
    }
    struct event *events = (struct event *)list->data;
    series_sort(events, count);
    for (size_t i = 0; i < count; i++)
        event_warn_of_losses(&events[i], zones->warnings);
    return count;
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
    int order = event_compare_texts(left->event, right->event, ICAL_SUMMARY_PROPERTY);
    if (order == 0)
        order = event_compare_texts(left->event, right->event, ICAL_LOCATION_PROPERTY);
    return order ? order : strcmp(left->event->uid, right->event->uid);
}

static json_t *occurrence_value(const struct occurrence *occurrence)
{
    icalcomponent *component = occurrence->event->component;
    const int64_t last_second = occurrence->end - (occurrence->end > occurrence->start);
    return json_pack("{s:o, s:o, s:o, s:o, s:I, s:I, s:o, s:o, s:b, s:b, s:b, s:b, s:o}", "uid",
                     property_value(icalcomponent_get_uid(component)), "title",
                     property_value(property_text(component, ICAL_SUMMARY_PROPERTY)), "location",
                     property_value(property_text(component, ICAL_LOCATION_PROPERTY)),
                     "description",
                     property_value(property_text(component, ICAL_DESCRIPTION_PROPERTY)), "start",
                     (json_int_t)occurrence->start, "end", (json_int_t)occurrence->end,
                     "start_date", local_date_value(occurrence->start), "end_date",
                     local_date_value(last_second), "all_day", occurrence->event->start.is_date,
                     "busy", is_busy(component), "tentative", is_tentative(component), "private",
                     occurrence->event->is_private, "color", colour_value(component));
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
        if (found[i].event->doubt)
            warnings_array_add(expansion->zones.warnings, "\"%.80s\" %s",
                               event_label(found[i].event), found[i].event->doubt);
        json_array_append_new(list, occurrence_value(&found[i]));
    }
    return list;
}

static int64_t midnight(int64_t now, int64_t days_on)
{
    const struct civil_time today = calendar_local(now * SECOND_MS);
    const struct civil_time day = {
        .year = today.year, .month = today.month, .day = today.day + (int)days_on};
    return calendar_instant(&day) / SECOND_MS;
}

static json_t *read_events(icalcomponent *root, struct expansion *expansion,
                           const struct source_document *document)
{
    struct buffer list = {0};
    const size_t count =
        read_items(root, ICAL_VEVENT_COMPONENT, document->options, &expansion->zones, &list);
    const struct event *events = (const struct event *)list.data;
    for (size_t first = 0, length; first < count; first += length) {
        length = series_length(events + first, count - first);
        series_expand(expansion, events + first, length);
    }
    zones_use_signs(&expansion->zones);
    json_t *values = list_occurrences(expansion, document->cuts);
    expansion->found.failed |= list.failed;
    buffer_free(&list);
    return values;
}

static json_t *read_todos(icalcomponent *root, struct expansion *expansion,
                          const struct source_document *document)
{
    struct buffer list = {0};
    const size_t count =
        read_items(root, ICAL_VTODO_COMPONENT, document->options, &expansion->zones, &list);
    json_t *values = todos_list(expansion, (const struct event *)list.data, count, document->cuts);
    expansion->found.failed |= list.failed;
    buffer_free(&list);
    return values;
}

static json_t *read_calendars(icalcomponent *root, const struct source_document *document,
                              struct problem *problem)
{
    icalcomponent *first = icalcomponent_get_first_component(root, ICAL_VCALENDAR_COMPONENT);
    if (!first) {
        document_refuse("", "a calendar", problem);
        return NULL;
    }
    const json_t *options = document->options;
    struct expansion expansion = {
        .from = midnight(document->now, -json_member_integer(options, "past_days", 0)),
        .until = midnight(document->now, json_member_integer(options, "days", DEFAULT_DAYS)),
        .limit = (size_t)json_member_integer(options, "limit", DEFAULT_LIMIT),
        .steps_left = MOST_STEPS};
    json_t *warnings = json_array(), *value = NULL;
    zones_begin(&expansion.zones, warnings);
    json_t *events = read_events(root, &expansion, document);
    json_t *todos = read_todos(root, &expansion, document);
    zones_end(&expansion.zones);

    if (expansion.found.failed)
        problem_no_memory(problem);
    else if (expansion.steps_left < 0)
        problem_set(problem, PROBLEM_UNUSABLE,
                    "the calendar's events repeat more than %d times; ask for fewer \"days\"",
                    MOST_STEPS);
    else
        value = json_pack("{s:o, s:o, s:O, s:O, s:O}", "name", property_value(calendar_name(first)),
                          "color", colour_value(first), "events", events, "todos", todos,
                          "warnings", warnings);
    json_array_extend(document->warnings, warnings);
    json_decref(warnings);
    json_decref(events);
    json_decref(todos);
    buffer_free(&expansion.found);
    return value;
}

json_t *ical_read(const struct source_document *document, struct problem *problem)
{
    icalcomponent *root = calendar_parse(document, problem);
    if (!root)
        return NULL;
    json_t *value = read_calendars(root, document, problem);
    icalcomponent_free(root);
    return value;
}
