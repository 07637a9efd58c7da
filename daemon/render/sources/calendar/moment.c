#include "render/sources/calendar/moment.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/json.h"
#include "base/text.h"
#include "base/warnings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_ZONES 500
#define LAST_EXPANDED_INSTANT INT64_C(2114380800) /* 2037 */

int64_t clock_day(int64_t clock)
{
    return clock / DAY_SECONDS - (clock % DAY_SECONDS < 0);
}

int64_t clock_of_time(struct icaltimetype time)
{
    const int64_t of_day = (int64_t)time.hour * 3600 + (int64_t)time.minute * 60 + time.second;
    return calendar_day_number(time.year, time.month, time.day) * DAY_SECONDS +
           (time.is_date ? 0 : of_day);
}

struct icaltimetype clock_to_time(int64_t clock)
{
    const struct civil_time date = calendar_from_day_number(clock_day(clock));
    const int of_day = (int)(clock - clock_day(clock) * DAY_SECONDS);
    return (struct icaltimetype){.year = date.year,
                                 .month = date.month,
                                 .day = date.day,
                                 .hour = of_day / 3600,
                                 .minute = of_day / 60 % 60,
                                 .second = of_day % 60};
}

void zones_begin(struct zones *zones, json_t *warnings)
{
    const char *current = getenv("TZ");
    *zones = (struct zones){.names = json_object(), .guesses = json_object(), .warnings = warnings};
    text_copy(zones->sign, sizeof zones->sign, current ? current : "");
}

static void use_zone(struct zones *zones, const char *name)
{
    if (strcmp(zones->in_use, name) != 0) {
        calendar_use_zone(name[0] ? name : zones->sign);
        text_copy(zones->in_use, sizeof zones->in_use, name);
    }
}

void zones_use_signs(struct zones *zones)
{
    use_zone(zones, "");
}

void zones_end(struct zones *zones)
{
    zones_use_signs(zones);
    json_decref(zones->names);
    json_decref(zones->guesses);
}

/* Looking a name up is slow, so each is remembered, with "" for none. */
static bool remembered(json_t *known, bool (*find)(const char *, char[ZONE_NAME_SIZE]),
                       const char *tzid, struct zone *zone)
{
    if (!json_object_get(known, tzid)) {
        const bool found = json_object_size(known) < MOST_ZONES && find(tzid, zone->name);
        json_object_set_new_nocheck(known, tzid, json_string(found ? zone->name : ""));
    }
    text_copy(zone->name, sizeof zone->name, json_member_text(known, tzid, ""));
    return zone->name[0] != '\0';
}

static int64_t signs_standard_offset(struct zones *zones)
{
    const int year = calendar_from_day_number(clock_wall_ms() / DAY_MS).year;
    zones_use_signs(zones);
    return earlier(calendar_local(calendar_day_number(year, 1, 1) * DAY_MS).utc_offset,
                   calendar_local(calendar_day_number(year, 7, 1) * DAY_MS).utc_offset);
}

/* libical works out every change since the zone began, which for an hourly rule takes minutes. */
static bool changes_yearly(icaltimezone *zone)
{
    for (icalcompiter at =
             icalcomponent_begin_component(icaltimezone_get_component(zone), ICAL_ANY_COMPONENT);
         icalcompiter_deref(&at); icalcompiter_next(&at)) {
        icalcomponent *part = icalcompiter_deref(&at);
        for (icalproperty *rule = icalcomponent_get_first_property(part, ICAL_RRULE_PROPERTY); rule;
             rule = icalcomponent_get_next_property(part, ICAL_RRULE_PROPERTY))
            if (icalproperty_get_rrule(rule).freq != ICAL_YEARLY_RECURRENCE)
                return false;
    }
    return true;
}

/* The system's rules come first: they are kept up to date, and a calendar's often are not. */
static struct zone zone_of(struct zones *zones, icalcomponent *calendar, const char *tzid)
{
    struct zone zone = {.kind = ZONE_NAMED};
    if (remembered(zones->names, zone_find, tzid, &zone))
        return zone;
    icaltimezone *embedded = icalcomponent_get_timezone(calendar, tzid);
    if (embedded && changes_yearly(embedded))
        return (struct zone){ZONE_EMBEDDED, .embedded = embedded};
    if (remembered(zones->guesses, zone_guess, tzid, &zone))
        return zone;
    const char *rest = zone_read_offset(tzid, &zone.offset);
    /* Outlook's label has the offset in winter, so the sign's summer time is the best guess. */
    const bool is_label = rest && (rest[0] || tzid[0] == '(') && !strstr(rest, "Universal Time");
    zone.kind = rest && !(is_label && zone.offset == signs_standard_offset(zones)) ? ZONE_FIXED
                                                                                   : ZONE_FLOATING;
    if (!rest || is_label)
        warnings_array_add(zones->warnings, "the time zone \"%.80s\" is unknown; %s", tzid,
                           zone.kind == ZONE_FIXED ? "its offset is used all year"
                                                   : "the sign's is used");
    return zone;
}

struct moment moment_of(struct zones *zones, icalproperty *property, struct icaltimetype time)
{
    struct moment moment = {.clock = clock_of_time(time), .is_date = time.is_date};
    icalparameter *parameter = icalproperty_get_first_parameter(property, ICAL_TZID_PARAMETER);
    const char *tzid = parameter ? icalparameter_get_tzid(parameter) : NULL;
    if (!time.is_date && icaltime_is_utc(time))
        moment.zone.kind = ZONE_UTC;
    else if (!time.is_date && tzid)
        moment.zone =
            zone_of(zones, icalcomponent_get_parent(icalproperty_get_parent(property)), tzid);
    return moment;
}

static int offset_at(struct zones *zones, const struct zone *zone, int64_t instant)
{
    if (zone->kind == ZONE_FIXED)
        return zone->offset;
    if (zone->kind == ZONE_EMBEDDED) {
        /*
         * libical's zones end in 2037 where time_t has 32 bits, and elsewhere are worked out anew
         * for each later year.
         */
        struct icaltimetype time =
            clock_to_time(calendar_equivalent(instant, LAST_EXPANDED_INSTANT));
        return icaltimezone_get_utc_offset_of_utc_time(zone->embedded, &time, NULL);
    }
    use_zone(zones, zone->name);
    return calendar_local(instant * SECOND_MS).utc_offset;
}

/* As RFC 5545 has it: a repeated time is the first, and a skipped one keeps the earlier offset. */
int64_t moment_instant(struct zones *zones, const struct moment *moment)
{
    const struct zone *zone = &moment->zone;
    if (zone->kind == ZONE_UTC)
        return moment->clock;
    const int before = offset_at(zones, zone, moment->clock - DAY_SECONDS);
    const int after = offset_at(zones, zone, moment->clock + DAY_SECONDS);
    const bool changed = before != after &&
                         offset_at(zones, zone, moment->clock - before) != before &&
                         offset_at(zones, zone, moment->clock - after) == after;
    return moment->clock - (changed ? after : before);
}

struct moment moment_plus(const struct moment *moment, int64_t seconds)
{
    struct moment moved = *moment;
    moved.clock += seconds;
    return moved;
}
