#include "render/sources/calendar/event.h"

#include "base/text.h"
#include "base/warnings.h"
#include "render/sources/calendar/attendance.h"
#include "render/sources/calendar/mend.h"
#include "render/sources/calendar/property.h"

#include <string.h>

#define LONGEST_EVENT (36500 * DAY_SECONDS)

static int64_t bounded(int64_t length)
{
    return length < 0 ? 0 : length > LONGEST_EVENT ? LONGEST_EVENT : length;
}

void event_set_duration(struct event *event, struct icaldurationtype duration)
{
    const int64_t days = (int64_t)duration.weeks * 7 + duration.days;
    const int64_t seconds =
        (int64_t)duration.hours * 3600 + (int64_t)duration.minutes * 60 + duration.seconds;
    event->clock_length = duration.is_neg ? 0 : bounded(days * DAY_SECONDS);
    event->exact_length = duration.is_neg ? 0 : bounded(seconds);
}

void event_set_end(struct event *event, struct moment end, struct zones *zones)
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

icalproperty *event_property(const struct event *event, icalproperty_kind kind)
{
    return icalcomponent_get_first_property(event->component, kind);
}

static struct moment moment_in(icalproperty *property, struct zones *zones)
{
    return moment_of(zones, property, icalvalue_get_datetime(icalproperty_get_value(property)));
}

static bool is_todo(const struct event *event)
{
    return icalcomponent_isa(event->component) == ICAL_VTODO_COMPONENT;
}

static void read_end(struct event *event, struct moment end, struct zones *zones)
{
    if (end.zone.kind == ZONE_FLOATING && !end.is_date)
        end.zone = event->start.zone;
    if (!is_todo(event) && end.is_date == event->start.is_date &&
        moment_instant(zones, &end) < moment_instant(zones, &event->start)) {
        const struct moment start = event->start;
        event->start = end;
        end = moment_plus(&start, start.is_date ? DAY_SECONDS : 0);
        event->doubt = "ends before it starts, so the two are exchanged";
    }
    event_set_end(event, end, zones);
}

static void read_length(struct event *event, struct zones *zones)
{
    /* Outlook writes some all-day events as midnight to midnight in the organiser's zone. */
    if (event->start.clock % DAY_SECONDS == 0 &&
        property_says(property_extension(event->component, "X-MICROSOFT-CDO-ALLDAYEVENT"), "TRUE"))
        event->start = (struct moment){.clock = event->start.clock, .is_date = true};
    icalproperty *end =
        event_property(event, is_todo(event) ? ICAL_DUE_PROPERTY : ICAL_DTEND_PROPERTY);
    icalproperty *duration = event_property(event, ICAL_DURATION_PROPERTY);
    if (end)
        read_end(event, moment_in(end, zones), zones);
    else if (duration)
        event_set_duration(event, icalproperty_get_duration(duration));
    if (event->start.is_date && !is_todo(event)) {
        const int64_t days = clock_day(event->clock_length + event->exact_length - 1) + 1;
        event->clock_length = (days > 1 ? days : 1) * DAY_SECONDS;
        event->exact_length = 0;
    }
}

static icalproperty *find_start(const struct event *event)
{
    icalproperty *start = event_property(event, ICAL_DTSTART_PROPERTY);
    icalproperty *due = is_todo(event) ? event_property(event, ICAL_DUE_PROPERTY) : NULL;
    return due && !(start && property_extension(event->component, OWN_RRULE)) ? due : start;
}

static const char *uid_of(icalcomponent *component)
{
    static const char *const blanks[] = {"none", "null", "nil", "undefined", NULL};
    const char *uid = icalcomponent_get_uid(component);
    return uid && text_choice(uid, blanks) < 0 ? uid : "";
}

struct event event_read(icalcomponent *component, const char *owner, struct zones *zones)
{
    struct event event = {.component = component,
                          .uid = uid_of(component),
                          .sequence = icalcomponent_get_sequence(component),
                          .cancelled = is_called_off(component),
                          .declined = is_declined(component, owner)};
    /* RFC 5545 has a class that is not known count as private. */
    icalproperty *class = event_property(&event, ICAL_CLASS_PROPERTY);
    event.is_private = class && icalproperty_get_class(class) != ICAL_CLASS_PUBLIC;

    icalproperty *id = event_property(&event, ICAL_RECURRENCEID_PROPERTY),
                 *start = find_start(&event);
    if (id) {
        event.is_override = true;
        event.covers_future = icalproperty_get_first_parameter(id, ICAL_RANGE_PARAMETER) != NULL;
        event.original = event.start = moment_in(id, zones);
    }
    if (start)
        event.start = moment_in(start, zones);
    event.has_start = start || id;
    if (event.has_start)
        read_length(&event, zones);
    return event;
}

const char *event_label(const struct event *event)
{
    const char *title = property_text(event->component, ICAL_SUMMARY_PROPERTY);
    return event->is_private || !title ? event->uid : title;
}

void event_warn_of_loss(const struct event *event, const char *property, json_t *warnings)
{
    warnings_array_add(warnings, "the %s of \"%.80s\" %scannot be read", property,
                       event_label(event),
                       strcmp(property, "DTSTART") == 0 ? "is missing or " : "");
}

/* libical leaves a note in place of each line that it cannot read. */
void event_warn_of_losses(const struct event *event, json_t *warnings)
{
    static const char *const needed[] = {"DTSTART", "DTEND", "DURATION", "DUE",
                                         "RRULE",   "RDATE", "EXDATE",   "RECURRENCE-ID"};
    bool is_lost[COUNT_OF(needed)] = {!event->has_start && !is_todo(event) && !event->cancelled};
    for (icalproperty *note = event_property(event, ICAL_XLICERROR_PROPERTY); note;
         note = icalcomponent_get_next_property(event->component, ICAL_XLICERROR_PROPERTY)) {
        const char *text = icalproperty_get_xlicerror(note);
        for (size_t i = 0; text && i < COUNT_OF(needed); i++)
            is_lost[i] |= strstr(text, needed[i]) && !strstr(text, "No value");
    }
    for (size_t i = 0; i < COUNT_OF(needed); i++)
        if (is_lost[i])
            event_warn_of_loss(event, needed[i], warnings);
}

int event_compare_texts(const struct event *left, const struct event *right, icalproperty_kind kind)
{
    const char *one = property_text(left->component, kind);
    const char *other = property_text(right->component, kind);
    return strcmp(one ? one : "", other ? other : "");
}
