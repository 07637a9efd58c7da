#include "render/sources/zone_name.h"

#include "base/calendar.h"
#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unicode/ucal.h>
#include <unicode/ustring.h>

#define DIGITS "0123456789"
#define LABEL_SIZE 160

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

static bool usable_name(const char *known, char name[ZONE_NAME_SIZE])
{
    return (text_copy(name, ZONE_NAME_SIZE, known) && name[0] && calendar_zone_exists(name)) ||
           (strchr(known, '/') && from_former_name(known, name));
}

/* Among ICU's zones, or with an `offset` among those whose standard time has it. */
static bool from_list(const char *wanted, bool by_city, const int *offset,
                      char name[ZONE_NAME_SIZE])
{
    UErrorCode status = U_ZERO_ERROR;
    const int32_t offset_ms = offset ? *offset * 1000 : 0;
    UEnumeration *all = ucal_openTimeZoneIDEnumeration(UCAL_ZONE_TYPE_ANY, NULL,
                                                       offset ? &offset_ms : NULL, &status);
    bool found = false;
    for (const char *each; all && !found && (each = uenum_next(all, NULL, &status));) {
        const char *city = strrchr(each, '/');
        found =
            city && strcasecmp(by_city ? city + 1 : each, wanted) == 0 && usable_name(each, name);
    }
    uenum_close(all);
    return found;
}

bool zone_find(const char *given, char name[ZONE_NAME_SIZE])
{
    char mapped[ZONE_NAME_SIZE];
    if (from_windows_name(given, mapped))
        given = mapped;
    /* Some writers put a prefix first, as in /mozilla.org/20050126_1/Europe/Berlin. */
    for (const char *tail = given; tail; tail = strchr(tail, '/')) {
        tail += tail[0] == '/';
        if (text_copy(name, ZONE_NAME_SIZE, tail) && name[0] && calendar_zone_exists(name))
            return true;
    }
    return strchr(given, '/') && from_list(given, false, NULL, name);
}

const char *zone_read_offset(const char *text, int *seconds)
{
    text += strspn(text, "( ");
    const bool is_named = strncasecmp(text, "UTC", 3) == 0 || strncasecmp(text, "GMT", 3) == 0;
    text += is_named ? 3 + strspn(text + 3, " ") : 0;
    *seconds = 0;
    const size_t digits = *text == '+' || *text == '-' ? strspn(text + 1, DIGITS) : 0;
    if (digits == 0 || digits > 4)
        return is_named && (!*text || *text == ')') ? text + strspn(text, ") ") : NULL;
    const int number = (int)strtol(text + 1, NULL, 10);
    const char *rest = text + 1 + digits;
    int minutes = digits > 2 ? number / 100 * 60 + number % 100 : number * 60;
    if (digits <= 2 && (*rest == ':' || *rest == '.') && strspn(rest + 1, DIGITS) == 2) {
        minutes += (int)strtol(rest + 1, NULL, 10);
        rest += 3;
    }
    *seconds = (*text == '-' ? -60 : 60) * minutes;
    return minutes <= 14 * 60 ? rest + strspn(rest, ") ") : NULL;
}

/* "Eastern Time" and "W. Europe Daylight Time" are Windows's "... Standard Time". */
static bool from_time_name(const char *place, char name[ZONE_NAME_SIZE])
{
    static const char *const short_names[][2] = {
        {"EDT", "Eastern"},    {"CST", "Central"}, {"CDT", "Central"},
        {"MDT", "Mountain"},   {"PST", "Pacific"}, {"PDT", "Pacific"},
        {"CEST", "W. Europe"}, {"EEST", "FLE"},    {"JST", "Tokyo"}};
    static const char *const endings[] = {" Standard Time", " Daylight Time", " Summer Time",
                                          " Time"};
    char windows[LABEL_SIZE + 16];
    const char *end = NULL;
    for (size_t i = 0; !end && i < COUNT_OF(endings); i++)
        end = strcasestr(place, endings[i]);
    for (size_t i = 0; !end && i < COUNT_OF(short_names); i++)
        if (strcasecmp(place, short_names[i][0]) == 0)
            end = strchr(place = short_names[i][1], '\0');
    if (!end)
        return false;
    snprintf(windows, sizeof windows, "%.*s Standard Time", (int)(end - place), place);
    return zone_find(windows, name);
}

bool zone_guess(const char *label, char name[ZONE_NAME_SIZE])
{
    char places[LABEL_SIZE], *rest = places;
    int offset;
    const char *after_offset = zone_read_offset(label, &offset);
    text_copy(places, sizeof places, after_offset ? after_offset : label);
    for (char *place; (place = strsep(&rest, ",;:/()"));) {
        if (!*(place = text_trim(place)))
            continue;
        /* Australia has an Eastern Time too. */
        char found[ZONE_NAME_SIZE];
        if (from_time_name(place, found) &&
            from_list(found, false, after_offset ? &offset : NULL, name))
            return true;
        for (char *space; (space = strchr(place, ' '));)
            *space = '_';
        if (from_list(place, true, after_offset ? &offset : NULL, name))
            return true;
    }
    return false;
}
