#include "render/sources/calendar/todos.h"

#include "base/json.h"
#include "base/warnings.h"
#include "render/sources/calendar/property.h"

#include <stdlib.h>
#include <string.h>

#define YEAR_SECONDS (366 * DAY_SECONDS)
#define NO_PRIORITY 10

struct todo {
    const struct event *event;
    const char *title;
    int64_t due;  /* NEVER for none */
    int priority; /* 1 is the highest */
    bool done;
};

static void add_todo(const struct event *event, int64_t end, struct buffer *list)
{
    icalproperty *priority = event_property(event, ICAL_PRIORITY_PROPERTY);
    icalproperty *percent = event_property(event, ICAL_PERCENTCOMPLETE_PROPERTY);
    const int rank = priority ? icalproperty_get_priority(priority) : 0;
    const icalproperty_status status = icalcomponent_get_status(event->component);
    const char *title = property_text(event->component, ICAL_SUMMARY_PROPERTY);
    const struct todo todo = {
        event, title ? title : "",
        event_property(event, ICAL_DUE_PROPERTY) || event_property(event, ICAL_DURATION_PROPERTY)
            ? end
            : NEVER,
        rank >= 1 && rank < NO_PRIORITY ? rank : NO_PRIORITY,
        /* One that was opened again may keep the rest. */
        status == ICAL_STATUS_COMPLETED ||
            (!event_property(event, ICAL_STATUS_PROPERTY) &&
             (event_property(event, ICAL_COMPLETED_PROPERTY) ||
              (percent && icalproperty_get_percentcomplete(percent) == 100)))};
    buffer_append(list, &todo, sizeof todo);
}

static int compare_by_event(const void *a, const void *b)
{
    const struct occurrence *left = a, *right = b;
    if (left->event != right->event)
        return left->event < right->event ? -1 : 1;
    return (left->start > right->start) - (left->start < right->start);
}

/* What is overdue stays on a list, so the window is the series's own, not today's. */
static void add_series(struct expansion *expansion, const struct event *todos, size_t count,
                       struct buffer *list)
{
    expansion->from = NEVER;
    expansion->until = 0;
    expansion->found.size = 0;
    for (const struct event *todo = todos; todo < todos + count; todo++) {
        expansion->from = earlier(expansion->from, todo->start.clock - DAY_SECONDS);
        expansion->until = later(expansion->until, todo->start.clock + 5 * YEAR_SECONDS);
        if (!todo->has_start && !todo->cancelled)
            add_todo(todo, NEVER, list);
    }
    series_expand(expansion, todos, count);
    struct occurrence *found = (struct occurrence *)expansion->found.data;
    const size_t found_count = expansion->found.size / sizeof *found;
    if (found_count)
        qsort(found, found_count, sizeof *found, compare_by_event);
    for (size_t i = 0; i < found_count; i++)
        if (i == 0 || found[i].event != found[i - 1].event)
            add_todo(found[i].event, found[i].end, list);
}

static int compare_todos(const void *a, const void *b)
{
    const struct todo *left = a, *right = b;
    if (left->done != right->done)
        return left->done ? 1 : -1;
    if (left->due != right->due)
        return left->due < right->due ? -1 : 1;
    if (left->priority != right->priority)
        return left->priority - right->priority;
    const int order = strcmp(left->title, right->title);
    return order ? order : strcmp(left->event->uid, right->event->uid);
}

static json_t *todo_value(const struct todo *todo)
{
    icalcomponent *component = todo->event->component;
    const bool is_due = todo->due != NEVER;
    return json_pack("{s:o, s:o, s:o, s:o, s:o, s:b, s:o, s:b, s:b}", "uid",
                     property_value(icalcomponent_get_uid(component)), "title",
                     property_value(todo->title), "description",
                     property_value(property_text(component, ICAL_DESCRIPTION_PROPERTY)), "due",
                     is_due ? json_integer(todo->due) : json_null(), "due_date",
                     is_due ? local_date_value(todo->due) : json_null(), "all_day",
                     is_due && todo->event->start.is_date, "priority",
                     todo->priority < NO_PRIORITY ? json_integer(todo->priority) : json_null(),
                     "done", todo->done, "private", todo->event->is_private);
}

json_t *todos_list(struct expansion *expansion, const struct event *todos, size_t count,
                   json_t *cuts)
{
    const size_t limit = expansion->limit;
    struct buffer list = {0};
    expansion->limit = 0;
    for (size_t first = 0, length; first < count; first += length) {
        length = series_length(todos + first, count - first);
        add_series(expansion, todos + first, length, &list);
    }
    struct todo *found = (struct todo *)list.data;
    const size_t found_count = list.size / sizeof *found;
    json_t *values = json_array();
    zones_use_signs(&expansion->zones);
    if (found_count)
        qsort(found, found_count, sizeof *found, compare_todos);
    for (size_t i = 0; i < found_count && i < limit; i++)
        json_array_append_new(values, todo_value(&found[i]));
    if (found_count > limit && !found[limit].done)
        warnings_array_add(cuts, "only the first %zu to-dos are used; raise the source's \"limit\"",
                           limit);
    expansion->found.failed |= list.failed;
    buffer_free(&list);
    return values;
}
