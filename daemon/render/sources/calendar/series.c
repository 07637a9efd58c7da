#include "render/sources/calendar/series.h"

#include "render/sources/calendar/rule.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* No clock is further than this from UTC. */
#define ZONE_MARGIN DAY_SECONDS
#define LONGEST_EVENT (36500 * DAY_SECONDS)

/* One recurring event, with the instances that are taken out of it. */
struct series {
    struct expansion *expansion;
    const struct event *master, *events;
    size_t count;
    struct buffer skipped_instants, skipped_days; /* of int64_t, sorted */
    bool changes_midway;                          /* an override has RANGE=THISANDFUTURE */
    int64_t reach; /* how far from its rule's time an instance may lie */

    int64_t rule_end; /* the instant of the rule's UNTIL */
    size_t most_found;
};

static struct moment read_moment(struct zones *zones, icalproperty *property,
                                 struct icaltimetype time)
{
    return moment_of(zones, icalcomponent_get_parent(icalproperty_get_parent(property)), property,
                     time);
}

static int64_t bounded(int64_t length)
{
    return length < 0 ? 0 : length > LONGEST_EVENT ? LONGEST_EVENT : length;
}

static void set_duration(struct event *event, struct icaldurationtype duration)
{
    const int64_t days = (int64_t)duration.weeks * 7 + duration.days;
    const int64_t seconds =
        (int64_t)duration.hours * 3600 + (int64_t)duration.minutes * 60 + duration.seconds;
    event->clock_length = duration.is_neg ? 0 : bounded(days * DAY_SECONDS);
    event->exact_length = duration.is_neg ? 0 : bounded(seconds);
}

static void set_end(struct event *event, struct moment end, struct zones *zones)
{
    event->clock_length = event->exact_length = 0;
    if (end.zone.kind == ZONE_FLOATING)
        end.zone = event->start.zone;
    if (event->start.is_date || end.zone.kind == ZONE_FLOATING)
        event->clock_length = bounded(end.clock - event->start.clock);
    else
        event->exact_length =
            bounded(moment_instant(zones, &end) - moment_instant(zones, &event->start));
}

/* Outlook writes some all-day events as midnight to midnight in the organiser's zone. */
static bool is_marked_all_day(icalcomponent *component)
{
    for (icalproperty *property = icalcomponent_get_first_property(component, ICAL_X_PROPERTY);
         property; property = icalcomponent_get_next_property(component, ICAL_X_PROPERTY)) {
        const char *name = icalproperty_get_x_name(property), *value = icalproperty_get_x(property);
        if (name && value && strcasecmp(name, "X-MICROSOFT-CDO-ALLDAYEVENT") == 0)
            return strcasecmp(value, "TRUE") == 0;
    }
    return false;
}

static void read_length(struct event *event, struct zones *zones)
{
    icalcomponent *component = event->component;
    if (event->start.clock % DAY_SECONDS == 0 && is_marked_all_day(component))
        event->start = (struct moment){.clock = event->start.clock, .is_date = true};
    icalproperty *end = icalcomponent_get_first_property(component, ICAL_DTEND_PROPERTY);
    icalproperty *duration = icalcomponent_get_first_property(component, ICAL_DURATION_PROPERTY);
    if (end)
        set_end(event, read_moment(zones, end, icalvalue_get_datetime(icalproperty_get_value(end))),
                zones);
    else if (duration)
        set_duration(event, icalproperty_get_duration(duration));
    if (event->start.is_date) {
        const int64_t days = clock_day(event->clock_length + event->exact_length - 1) + 1;
        event->clock_length = (days > 1 ? days : 1) * DAY_SECONDS;
        event->exact_length = 0;
    }
}

/* RFC 5545 has a class that is not known count as private. */
bool component_is_private(icalcomponent *component)
{
    icalproperty *class = icalcomponent_get_first_property(component, ICAL_CLASS_PROPERTY);
    return class && icalproperty_get_class(class) != ICAL_CLASS_PUBLIC;
}

bool event_read(struct event *event, icalcomponent *component, struct zones *zones)
{
    const char *uid = icalcomponent_get_uid(component);
    *event =
        (struct event){.component = component,
                       .uid = uid ? uid : "",
                       .sequence = icalcomponent_get_sequence(component),
                       .is_private = component_is_private(component),
                       .cancelled = icalcomponent_get_status(component) == ICAL_STATUS_CANCELLED};
    icalproperty *id = icalcomponent_get_first_property(component, ICAL_RECURRENCEID_PROPERTY);
    icalproperty *start = icalcomponent_get_first_property(component, ICAL_DTSTART_PROPERTY);
    if (id) {
        icalparameter *range = icalproperty_get_first_parameter(id, ICAL_RANGE_PARAMETER);
        event->is_override = true;
        event->covers_future = range && icalparameter_get_range(range) == ICAL_RANGE_THISANDFUTURE;
        event->original = event->start = read_moment(zones, id, icalproperty_get_recurrenceid(id));
    }
    if (start)
        event->start = read_moment(zones, start, icalproperty_get_dtstart(start));
    if (start || id)
        read_length(event, zones);
    return start || id;
}

static void add_occurrence(struct expansion *expansion, const struct event *shape,
                           const struct event *event, const struct moment *start)
{
    const int64_t length = shape->clock_length + shape->exact_length;
    if (event->cancelled || start->clock > expansion->until + ZONE_MARGIN ||
        start->clock + length < expansion->from - ZONE_MARGIN)
        return;
    const struct moment end = moment_plus(start, shape->clock_length);
    const struct occurrence found = {event, moment_instant(&expansion->zones, start),
                                     moment_instant(&expansion->zones, &end) + shape->exact_length};
    if (found.start < expansion->until &&
        (found.end > expansion->from || found.start >= expansion->from))
        buffer_append(&expansion->found, &found, sizeof found);
}

static int compare_numbers(const void *a, const void *b)
{
    const int64_t left = *(const int64_t *)a, right = *(const int64_t *)b;
    return (left > right) - (left < right);
}

static void sort_numbers(struct buffer *numbers)
{
    if (numbers->size)
        qsort(numbers->data, numbers->size / sizeof(int64_t), sizeof(int64_t), compare_numbers);
}

static bool has_number(const struct buffer *numbers, int64_t number)
{
    return numbers->size && bsearch(&number, numbers->data, numbers->size / sizeof number,
                                    sizeof number, compare_numbers);
}

/* A time with no zone, in a series that has one, is in the series's. */
static struct moment in_series(const struct series *series, struct moment moment)
{
    if (moment.zone.kind == ZONE_FLOATING)
        moment.zone = series->master->start.zone;
    return moment;
}

static int64_t instant_in_series(const struct series *series, struct moment moment)
{
    moment = in_series(series, moment);
    return moment_instant(&series->expansion->zones, &moment);
}

static void skip(struct series *series, struct moment moment)
{
    if (moment.is_date || series->master->start.is_date) {
        /* A local midnight that was written in UTC is nearest to its own day. */
        const int64_t day =
            clock_day(moment.clock + (moment.zone.kind == ZONE_UTC ? DAY_SECONDS / 2 : 0));
        buffer_append(&series->skipped_days, &day, sizeof day);
    } else {
        const int64_t instant = instant_in_series(series, moment);
        buffer_append(&series->skipped_instants, &instant, sizeof instant);
    }
}

static void find_exceptions(struct series *series)
{
    icalcomponent *component = series->master->component;
    for (icalproperty *date = icalcomponent_get_first_property(component, ICAL_EXDATE_PROPERTY);
         date; date = icalcomponent_get_next_property(component, ICAL_EXDATE_PROPERTY))
        skip(series, read_moment(&series->expansion->zones, date, icalproperty_get_exdate(date)));
    for (const struct event *event = series->events; event < series->events + series->count;
         event++) {
        if (event->is_override)
            skip(series, event->original);
        const int64_t reach = llabs(event->start.clock - event->original.clock) +
                              event->clock_length + event->exact_length;
        if (event->covers_future && reach > series->reach)
            series->reach = reach;
        series->changes_midway |= event->covers_future;
    }
    series->expansion->steps_left -= (int64_t)series->count;
    sort_numbers(&series->skipped_days);
    sort_numbers(&series->skipped_instants);
}

/* The last "this and future" change at or before the instant, or NULL. */
static const struct event *change_in_force(const struct series *series, int64_t instant)
{
    const struct event *latest = NULL;
    int64_t latest_instant = INT64_MIN;
    for (size_t i = 0; series->changes_midway && i < series->count; i++) {
        const struct event *event = &series->events[i];
        const int64_t since =
            event->covers_future ? instant_in_series(series, event->original) : INT64_MAX;
        if (since <= instant && since >= latest_instant) {
            latest = event;
            latest_instant = since;
        }
        series->expansion->steps_left--;
    }
    return latest;
}

static void add_instance(const struct series *series, const struct event *shape,
                         const struct moment *start)
{
    struct zones *zones = &series->expansion->zones;
    const int64_t instant = moment_instant(zones, start);
    if (has_number(&series->skipped_days, clock_day(start->clock)) ||
        has_number(&series->skipped_instants, instant))
        return;
    const struct event *change = change_in_force(series, instant);
    if (!change) {
        add_occurrence(series->expansion, shape, series->master, start);
        return;
    }
    const int64_t shift =
        change->original.zone.kind == change->start.zone.kind
            ? change->start.clock - change->original.clock
            : moment_instant(zones, &change->start) - instant_in_series(series, change->original);
    const struct moment moved = moment_plus(start, shift);
    add_occurrence(series->expansion, change, change, &moved);
}

static bool visit_instance(void *context, int64_t clock)
{
    struct series *series = context;
    struct moment start = series->master->start;
    start.clock = start.is_date ? clock_day(clock) * DAY_SECONDS : clock;
    if (moment_instant(&series->expansion->zones, &start) > series->rule_end)
        return false;
    add_instance(series, series->master, &start);
    return series->expansion->found.size < series->most_found;
}

static int64_t end_of_rule(const struct series *series, struct icaltimetype until)
{
    struct moment end = {.clock = clock_of_time(until)};
    if (until.is_date)
        end.clock += DAY_SECONDS - 1;
    else if (icaltime_is_utc(until) && !series->master->start.is_date)
        end.zone.kind = ZONE_UTC;
    else if (icaltime_is_utc(until) && end.clock % DAY_SECONDS >= DAY_SECONDS / 2 &&
             end.clock % 60 == 0)
        end.clock += DAY_SECONDS / 2; /* Outlook's last all-day start, as UTC */
    return instant_in_series(series, end);
}

static void add_rule(struct series *series, icalproperty *property)
{
    struct expansion *expansion = series->expansion;
    struct rule_walk walk = {.rule = icalproperty_get_rrule(property),
                             .start = series->master->start.clock,
                             .from = expansion->from - ZONE_MARGIN - series->reach,
                             .until = expansion->until + ZONE_MARGIN +
                                      (series->changes_midway ? series->reach : 0),
                             .steps_left = &expansion->steps_left,
                             .visit = visit_instance,
                             .context = series};
    series->rule_end =
        icaltime_is_null_time(walk.rule.until) ? INT64_MAX : end_of_rule(series, walk.rule.until);
    /* One more than the limit, to show that it cuts. */
    series->most_found = expansion->found.size + (expansion->limit + 1) * sizeof(struct occurrence);
    if (series->rule_end >= walk.from)
        rule_walk(&walk);
}

static void add_date(struct series *series, icalproperty *property)
{
    struct zones *zones = &series->expansion->zones;
    const struct icaldatetimeperiodtype date = icalproperty_get_rdate(property);
    const bool is_period = icaltime_is_null_time(date.time);
    const struct moment *first = &series->master->start;
    struct event shape = *series->master;
    shape.start =
        in_series(series, read_moment(zones, property, is_period ? date.period.start : date.time));
    if (shape.start.is_date || first->is_date)
        shape.start = moment_plus(first, (clock_day(shape.start.clock) - clock_day(first->clock)) *
                                             DAY_SECONDS);
    else if (is_period && icaltime_is_null_time(date.period.end))
        set_duration(&shape, date.period.duration);
    else if (is_period)
        set_end(&shape, read_moment(zones, property, date.period.end), zones);
    add_instance(series, &shape, &shape.start);
}

/* What deleting "this and all following" from a series's first instance leaves behind. */
static bool ends_before_start(const struct series *series)
{
    icalproperty *rule =
        icalcomponent_get_first_property(series->master->component, ICAL_RRULE_PROPERTY);
    const struct icaltimetype until =
        rule ? icalproperty_get_rrule(rule).until : icaltime_null_time();
    return !icaltime_is_null_time(until) &&
           end_of_rule(series, until) < instant_in_series(series, series->master->start);
}

static void expand_master(struct series series)
{
    icalcomponent *component = series.master->component;
    series.reach = series.master->clock_length + series.master->exact_length;
    find_exceptions(&series);
    if (!ends_before_start(&series))
        add_instance(&series, series.master, &series.master->start);
    for (icalproperty *property = icalcomponent_get_first_property(component, ICAL_ANY_PROPERTY);
         property && series.expansion->steps_left >= 0;
         property = icalcomponent_get_next_property(component, ICAL_ANY_PROPERTY)) {
        if (icalproperty_isa(property) == ICAL_RRULE_PROPERTY)
            add_rule(&series, property);
        else if (icalproperty_isa(property) == ICAL_RDATE_PROPERTY)
            add_date(&series, property);
    }
    series.expansion->found.failed |= series.skipped_days.failed || series.skipped_instants.failed;
    buffer_free(&series.skipped_days);
    buffer_free(&series.skipped_instants);
}

static bool is_superseded(const struct event *event, const struct event *events, size_t count)
{
    for (const struct event *other = events; other < events + count; other++)
        if (other->is_override && other->original.clock == event->original.clock &&
            (other->sequence > event->sequence ||
             (other->sequence == event->sequence && other->place > event->place)))
            return true;
    return false;
}

void series_expand(struct expansion *expansion, const struct event *events, size_t count)
{
    const struct event *newest = NULL;
    bool has_overrides = false;
    for (const struct event *event = events; event < events + count; event++) {
        has_overrides |= event->is_override;
        if (!event->is_override && (!newest || event->sequence > newest->sequence))
            newest = event;
    }
    for (const struct event *event = events; event < events + count && expansion->steps_left >= 0;
         event++) {
        /* Careless writers give many events one UID, so only a higher SEQUENCE replaces one. */
        if (!event->is_override && newest && event->sequence == newest->sequence)
            expand_master((struct series){.expansion = expansion,
                                          .master = event,
                                          .events = events,
                                          .count = has_overrides ? count : 0});
        else if (event->is_override && !(newest && newest->cancelled) &&
                 !is_superseded(event, events, count))
            add_occurrence(expansion, event, event, &event->start);
    }
}
