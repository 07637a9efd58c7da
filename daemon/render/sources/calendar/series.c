#include "render/sources/calendar/series.h"

#include "base/text.h"
#include "base/warnings.h"
#include "render/sources/calendar/mend.h"
#include "render/sources/calendar/property.h"
#include "render/sources/calendar/walk.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* No clock is further than this from UTC. */
#define ZONE_MARGIN DAY_SECONDS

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
    const char *lost_rule; /* warned of later, as that moves the cursor over the rules */
};

static void add_occurrence(struct expansion *expansion, const struct event *shape,
                           const struct event *event, const struct moment *start)
{
    const int64_t length = shape->clock_length + shape->exact_length;
    if (event->cancelled || event->declined || start->clock > expansion->until + ZONE_MARGIN ||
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
        skip(series, moment_of(&series->expansion->zones, date, icalproperty_get_exdate(date)));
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

static bool skip_instance(void *context, int64_t clock)
{
    struct series *series = context;
    struct moment start = series->master->start;
    start.clock = clock;
    if (moment_instant(&series->expansion->zones, &start) > series->rule_end)
        return false;
    skip(series, start);
    return true;
}

/* Readies the series for one of its rules. */
static struct rule_walk begin_walk(struct series *series, struct icaltimetype until, bool excludes)
{
    struct expansion *expansion = series->expansion;
    series->rule_end = icaltime_is_null_time(until) ? INT64_MAX : end_of_rule(series, until);
    /* One more than the limit, to show that it cuts. */
    series->most_found = expansion->found.size + (expansion->limit + 1) * sizeof(struct occurrence);
    const int64_t last = expansion->until + (series->changes_midway ? series->reach : 0);
    const int64_t from = expansion->from - ZONE_MARGIN - series->reach;
    return (struct rule_walk){.start = series->master->start.clock,
                              .is_date = series->master->start.is_date,
                              .start_is_first = !excludes,
                              .from = from,
                              .until = series->rule_end < from
                                           ? series->master->start.clock
                                           : earlier(last, series->rule_end) + ZONE_MARGIN,
                              .steps_left = &expansion->steps_left,
                              .visit = excludes ? skip_instance : visit_instance,
                              .context = series};
}

static void walk_rule(struct series *series, const char *text, bool excludes)
{
    struct rule rule;
    if (!rule_parse(text, &rule)) {
        series->lost_rule = excludes ? "EXRULE" : "RRULE";
        return;
    }
    const struct rule_walk walk = begin_walk(series, rule.until, excludes);
    rule_walk(&walk, &rule);
}

static void walk_scaled_rule(struct series *series, struct icalrecurrencetype rule)
{
    const struct rule_walk walk = begin_walk(series, rule.until, false);
    if (sizeof(time_t) < 8 && walk.until > INT32_MAX)
        warnings_array_add(series->expansion->zones.warnings,
                           "on this 32-bit system, events that repeat in another calendar than the "
                           "Gregorian end in 2037; Debian 13 has no such limit");
    rule_walk_scaled(&walk, rule);
}

static void add_date(struct series *series, icalproperty *property)
{
    struct zones *zones = &series->expansion->zones;
    const struct icaldatetimeperiodtype date = icalproperty_get_rdate(property);
    const bool is_period = icaltime_is_null_time(date.time);
    const struct moment *first = &series->master->start;
    struct event shape = *series->master;
    shape.start =
        in_series(series, moment_of(zones, property, is_period ? date.period.start : date.time));
    if (shape.start.is_date || first->is_date)
        shape.start = moment_plus(first, (clock_day(shape.start.clock) - clock_day(first->clock)) *
                                             DAY_SECONDS);
    else if (is_period && icaltime_is_null_time(date.period.end))
        event_set_duration(&shape, date.period.duration);
    else if (is_period)
        event_set_end(&shape, moment_of(zones, property, date.period.end), zones);
    add_instance(series, &shape, &shape.start);
}

/* What deleting "this and all following" from a series's first instance leaves behind. */
static bool ends_before_start(const struct series *series)
{
    const char *text = property_extension(series->master->component, OWN_RRULE);
    struct rule rule;
    return text && rule_parse(text, &rule) && !icaltime_is_null_time(rule.until) &&
           end_of_rule(series, rule.until) < instant_in_series(series, series->master->start);
}

static void apply_exception_rules(struct series *series)
{
    icalcomponent *component = series->master->component;
    for (icalproperty *property = icalcomponent_get_first_property(component, ICAL_X_PROPERTY);
         property; property = icalcomponent_get_next_property(component, ICAL_X_PROPERTY))
        if (property_if_named(property, OWN_EXRULE))
            walk_rule(series, icalproperty_get_x(property), true);
}

static void expand_master(struct series series)
{
    icalcomponent *component = series.master->component;
    series.reach = series.master->clock_length + series.master->exact_length;
    find_exceptions(&series);
    apply_exception_rules(&series);
    sort_numbers(&series.skipped_days);
    sort_numbers(&series.skipped_instants);
    if (!ends_before_start(&series))
        add_instance(&series, series.master, &series.master->start);
    for (icalproperty *property = icalcomponent_get_first_property(component, ICAL_ANY_PROPERTY);
         property && series.expansion->steps_left >= 0;
         property = icalcomponent_get_next_property(component, ICAL_ANY_PROPERTY)) {
        if (property_if_named(property, OWN_RRULE))
            walk_rule(&series, icalproperty_get_x(property), false);
        else if (icalproperty_isa(property) == ICAL_RRULE_PROPERTY)
            walk_scaled_rule(&series, icalproperty_get_rrule(property));
        else if (icalproperty_isa(property) == ICAL_RDATE_PROPERTY)
            add_date(&series, property);
    }
    if (series.lost_rule)
        event_warn_of_loss(series.master, series.lost_rule, series.expansion->zones.warnings);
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

/*
 * Whether those that are no overrides are versions of one event, which was moved or renamed.
 * Careless writers give one UID to events that have nothing in common.
 */
static bool are_versions(const struct event *newest, const struct event *events, size_t count)
{
    bool same_title = true, same_day = true;
    for (const struct event *event = events; event < events + count; event++) {
        same_title &=
            event->is_override || event_compare_texts(event, newest, ICAL_SUMMARY_PROPERTY) == 0;
        same_day &=
            event->is_override || clock_day(event->start.clock) == clock_day(newest->start.clock);
    }
    return same_title || same_day || newest->cancelled;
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
    const bool replaces = newest && are_versions(newest, events, count);
    for (const struct event *event = events; event < events + count && expansion->steps_left >= 0;
         event++) {
        const bool is_older = newest && event->sequence < newest->sequence;
        const size_t found_before = expansion->found.size;
        if (event->is_override) {
            if (!(newest && newest->cancelled) && !is_superseded(event, events, count))
                add_occurrence(expansion, event, event, &event->start);
        } else if (event->has_start && !(is_older && replaces)) {
            expand_master((struct series){.expansion = expansion,
                                          .master = event,
                                          .events = events,
                                          .count = has_overrides ? count : 0});
            if (is_older && expansion->found.size > found_before)
                warnings_array_add(expansion->zones.warnings,
                                   "events that differ have the UID \"%.80s\"; all are shown",
                                   event->uid);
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

size_t series_length(const struct event *events, size_t count)
{
    size_t length = 1;
    while (length < count && events->uid[0] && strcmp(events->uid, events[length].uid) == 0)
        length++;
    return length;
}

void series_sort(struct event *events, size_t count)
{
    if (count)
        qsort(events, count, sizeof *events, compare_events);
    for (size_t first = 0, length; first < count; first += length) {
        length = series_length(events + first, count - first);
        inherit_privacy(events + first, length);
    }
}
