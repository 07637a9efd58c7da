#include "base/calendar.h"

#include "base/clock.h"
#include "base/text.h"

#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define ZONE_DIRECTORY "/usr/share/zoneinfo/"

/* A reload sets TZ while other threads report it. */
static pthread_mutex_t zone_lock = PTHREAD_MUTEX_INITIALIZER;

static int64_t floor_divide(int64_t value, int64_t divisor)
{
    return value / divisor - (value % divisor < 0);
}

bool calendar_zone_exists(const char *zone)
{
    char path[PATH_MAX], magic[4];
    if (strcmp(zone, "UTC") == 0)
        return true;
    if (strchr(zone, '.') || zone[0] == '/')
        return false;
    snprintf(path, sizeof path, ZONE_DIRECTORY "%s", zone);
    FILE *file = fopen(path, "re");
    if (!file)
        return false;
    const bool exists = fread(magic, 4, 1, file) == 1 && memcmp(magic, "TZif", 4) == 0;
    fclose(file);
    return exists;
}

/* The name in a value of TZ, which may be the path of a link. NULL when it gives none. */
static const char *name_in(const char *setting, char target[PATH_MAX])
{
    const char *zone = setting + (setting[0] == ':');
    if (zone[0] != '/')
        return zone;
    const ssize_t length = readlink(zone, target, PATH_MAX - 1);
    if (length >= 0)
        target[length] = '\0';
    const char *found = strstr(length >= 0 ? target : zone, "zoneinfo/");
    return found ? found + strlen("zoneinfo/") : NULL;
}

void calendar_use_zone(const char *zone)
{
    static char inherited[256];
    /* TZ is always set: glibc then stops checking /etc/localtime, and a reload only replaces it. */
    if (!inherited[0]) {
        const char *given = getenv("TZ");
        text_copy(inherited, sizeof inherited, given && given[0] ? given : ":/etc/localtime");
    }
    char target[PATH_MAX];
    if (!zone || !zone[0]) {
        /* By name: glibc would not notice that the same link now leads to another zone. */
        const char *name = name_in(inherited, target);
        zone = name && calendar_zone_exists(name) ? name : inherited;
    }
    pthread_mutex_lock(&zone_lock);
    setenv("TZ", zone, 1);
    tzset();
    pthread_mutex_unlock(&zone_lock);
}

void calendar_zone_name(char *name, size_t capacity)
{
    char target[PATH_MAX];
    pthread_mutex_lock(&zone_lock);
    const char *setting = getenv("TZ");
    const char *zone = name_in(setting && setting[0] ? setting : "/etc/localtime", target);
    text_copy(name, capacity, zone ? zone : "UTC");
    pthread_mutex_unlock(&zone_lock);
}

/* Counted in 400-year eras of years that start in March, so that leap days come last. */
int64_t calendar_day_number(int year, int month, int day)
{
    const int64_t march_year = (int64_t)year - (month <= 2);
    const int64_t era = floor_divide(march_year, 400), year_of_era = march_year - era * 400;
    const int64_t day_of_year = (153 * ((month + 9) % 12) + 2) / 5 + (int64_t)day - 1;
    return era * 146097 + year_of_era * 365 + year_of_era / 4 - year_of_era / 100 + day_of_year -
           719468;
}

struct civil_time calendar_from_day_number(int64_t day_number)
{
    struct civil_time date = {.year = 1970 + (int)floor_divide(day_number * 400, 146097) + 1,
                              .month = 12};
    while (calendar_day_number(date.year, 1, 1) > day_number)
        date.year--;
    while (calendar_day_number(date.year, date.month, 1) > day_number)
        date.month--;
    date.day = (int)(day_number - calendar_day_number(date.year, date.month, 1)) + 1;
    date.weekday = (int)(day_number + 3 - floor_divide(day_number + 3, 7) * 7);
    return date;
}

int64_t calendar_equivalent(int64_t seconds, int64_t latest)
{
    const int64_t cycle = (28 * 365 + 7) * DAY_SECONDS;
    return seconds > latest ? seconds - ((seconds - latest) / cycle + 1) * cycle : seconds;
}

static int offset_at(int64_t seconds)
{
    /* A 32-bit time_t ends in 2038. */
    const time_t instant =
        (time_t)(sizeof(time_t) < 8 ? calendar_equivalent(seconds, INT32_MAX) : seconds);
    struct tm local;
    return localtime_r(&instant, &local) ? (int)local.tm_gmtoff : 0;
}

struct civil_time calendar_local(int64_t wall_ms)
{
    const int64_t seconds = floor_divide(wall_ms, SECOND_MS);
    const int offset = offset_at(seconds);
    const int64_t day_number = floor_divide(seconds + offset, DAY_SECONDS);
    const int of_day = (int)(seconds + offset - day_number * DAY_SECONDS);
    struct civil_time time = calendar_from_day_number(day_number);
    time.hour = of_day / 3600;
    time.minute = of_day / 60 % 60;
    time.second = of_day % 60;
    time.utc_offset = offset;
    return time;
}

int64_t calendar_instant(const struct civil_time *time)
{
    const int64_t local = calendar_day_number(time->year, time->month, time->day) * DAY_SECONDS +
                          (int64_t)time->hour * 3600 + (int64_t)time->minute * 60 + time->second;
    const int before = offset_at(local - DAY_SECONDS), after = offset_at(local + DAY_SECONDS);
    if (before == after || offset_at(local - before) == before)
        return (local - before) * SECOND_MS;
    if (offset_at(local - after) == after)
        return (local - after) * SECOND_MS;

    int64_t unchanged = local - after, changed = local - before;
    while (changed - unchanged > 1) {
        const int64_t middle = unchanged + (changed - unchanged) / 2;
        *(offset_at(middle) == before ? &unchanged : &changed) = middle;
    }
    return changed * SECOND_MS;
}
