#include "render/sources/calendar/moment.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/json.h"
#include "base/text.h"
#include "base/warnings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unicode/ucal.h>
#include <unicode/ustring.h>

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
    *zones = (struct zones){.names = json_object(), .warnings = warnings};
    text_copy(zones->sign, sizeof zones->sign, current ? current : "");
}

static void use_zone(struct zones *zones, const char *name)
{
    if (strcmp(zones->in_use, name) != 0) {
        calendar_use_zone(name[0] ? name : zones->sign);
        text_copy(zones->in_use, sizeof zones->in_use, name);
    }
}

void zones_end(struct zones *zones)
{
    use_zone(zones, "");
    json_decref(zones->names);
}

static bool from_windows_name(const char *tzid, char name[ZONE_NAME_SIZE])
{
    UChar windows[ZONE_NAME_SIZE], olson[ZONE_NAME_SIZE];
    UErrorCode status = U_ZERO_ERROR;
    int32_t length = 0;
    u_strFromUTF8(windows, ZONE_NAME_SIZE, &length, tzid, -1, &status);
    length = ucal_getTimeZoneIDForWindowsID(windows, length, NULL, olson, ZONE_NAME_SIZE, &status);
    name[ZONE_NAME_SIZE - 1] = '\0';
    u_strToUTF8(name, ZONE_NAME_SIZE - 1, NULL, olson, length, &status);
    return U_SUCCESS(status) && length > 0;
}

/* Debian 13 leaves out former names such as Asia/Calcutta, which Windows's names still map to. */
static bool from_former_name(const char *former, char name[ZONE_NAME_SIZE])
{
    UChar id[ZONE_NAME_SIZE];
    UErrorCode status = U_ZERO_ERROR;
    int32_t length = 0;
    u_strFromUTF8(id, ZONE_NAME_SIZE, &length, former, -1, &status);
    UChar wanted[ZONE_NAME_SIZE], canonical[ZONE_NAME_SIZE];
    UBool is_known = false;
    ucal_getCanonicalTimeZoneID(id, length, wanted, ZONE_NAME_SIZE, &is_known, &status);
    UEnumeration *all = U_SUCCESS(status) && is_known ? ucal_openTimeZones(&status) : NULL;
    bool found = false;
    for (const UChar *each; all && !found && (each = uenum_unext(all, &length, &status));) {
        ucal_getCanonicalTimeZoneID(each, length, canonical, ZONE_NAME_SIZE, &is_known, &status);
        u_strToUTF8(name, ZONE_NAME_SIZE, NULL, each, length, &status);
        found = status == U_ZERO_ERROR && u_strcmp(canonical, wanted) == 0 &&
                calendar_zone_exists(name);
    }
    uenum_close(all);
    return found;
}

static bool find_system_name(const char *tzid, char name[ZONE_NAME_SIZE])
{
    char mapped[ZONE_NAME_SIZE];
    if (from_windows_name(tzid, mapped))
        tzid = mapped;
    /* Some writers put a prefix first, as in /mozilla.org/20050126_1/Europe/Berlin. */
    for (const char *tail = tzid; tail; tail = strchr(tail, '/')) {
        tail += tail[0] == '/';
        if (text_copy(name, ZONE_NAME_SIZE, tail) && name[0] && calendar_zone_exists(name))
            return true;
    }
    return strchr(tzid, '/') && from_former_name(tzid, name);
}

/* The system's rules come first: they are kept up to date, and a calendar's often are not. */
static struct zone zone_of(struct zones *zones, icalcomponent *calendar, const char *tzid)
{
    struct zone zone = {.kind = ZONE_NAMED};
    const char *known = json_member_text(zones->names, tzid, NULL);
    if (known) {
        text_copy(zone.name, sizeof zone.name, known);
    } else {
        if (!find_system_name(tzid, zone.name))
            zone.name[0] = '\0';
        json_object_set_new(zones->names, tzid, json_string(zone.name));
    }
    if (zone.name[0])
        return zone;
    zone.embedded = icalcomponent_get_timezone(calendar, tzid);
    zone.kind = zone.embedded ? ZONE_EMBEDDED : ZONE_FLOATING;
    if (!zone.embedded)
        warnings_array_add(zones->warnings,
                           "the time zone \"%.80s\" is unknown; the sign's is used", tzid);
    return zone;
}

struct moment moment_of(struct zones *zones, icalcomponent *calendar, icalproperty *property,
                        struct icaltimetype time)
{
    struct moment moment = {.clock = clock_of_time(time), .is_date = time.is_date};
    icalparameter *parameter = icalproperty_get_first_parameter(property, ICAL_TZID_PARAMETER);
    const char *tzid = parameter ? icalparameter_get_tzid(parameter) : NULL;
    if (!time.is_date && icaltime_is_utc(time))
        moment.zone.kind = ZONE_UTC;
    else if (!time.is_date && tzid)
        moment.zone = zone_of(zones, calendar, tzid);
    return moment;
}

static int offset_at(struct zones *zones, const struct zone *zone, int64_t instant)
{
    if (zone->kind == ZONE_EMBEDDED) {
        struct icaltimetype time = clock_to_time(instant);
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
