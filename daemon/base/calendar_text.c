/* The half of calendar.h that reads and writes text. */
#include "base/calendar.h"

#include "base/clock.h"
#include "base/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_DURATION_MS (3660 * DAY_MS)

static bool take_digits(const char **at, int fewest, int most, int *value)
{
    int count = 0;
    for (*value = 0; count < most && isdigit((unsigned char)**at); count++)
        *value = *value * 10 + *(*at)++ - '0';
    return count >= fewest;
}

static bool take_one_of(const char **at, const char *characters)
{
    const bool found = **at && strchr(characters, **at);
    *at += found;
    return found;
}

static bool take_date(const char **at, struct civil_time *time)
{
    return take_digits(at, 4, 4, &time->year) && time->year >= 1970 && take_one_of(at, "-") &&
           take_digits(at, 1, 2, &time->month) && time->month >= 1 && time->month <= 12 &&
           take_one_of(at, "-") && take_digits(at, 1, 2, &time->day) &&
           calendar_from_day_number(calendar_day_number(time->year, time->month, time->day)).day ==
               time->day;
}

static bool take_time_of_day(const char **at, struct civil_time *time, int *ms)
{
    if (!take_digits(at, 1, 2, &time->hour) || !take_one_of(at, ":") ||
        !take_digits(at, 2, 2, &time->minute))
        return false;
    if (take_one_of(at, ":") && !take_digits(at, 2, 2, &time->second))
        return false;
    if (take_one_of(at, ".,"))
        for (int weight = 100; isdigit((unsigned char)**at); weight /= 10)
            *ms += (*(*at)++ - '0') * weight;
    return time->hour < 24 && time->minute < 60 && time->second <= 60;
}

/* A '+' typed into a URL arrives as a space. */
static bool take_offset(const char **at, int *seconds)
{
    int hours, minutes = 0;
    *at += strspn(*at, " ");
    if (take_one_of(at, "Zz"))
        return true;
    const int sign = **at == '-' ? -1 : 1;
    take_one_of(at, "+-");
    if (!take_digits(at, 2, 2, &hours))
        return false;
    if ((take_one_of(at, ":") || **at) && !take_digits(at, 2, 2, &minutes))
        return false;
    *seconds = sign * (hours * 3600 + minutes * 60);
    return hours < 24 && minutes < 60;
}

bool calendar_parse_time(const char *text, int64_t *wall_ms, struct problem *problem)
{
    char scratch[80];
    const char *at = text_copy(scratch, sizeof scratch, text) ? text_trim(scratch) : "";
    struct civil_time time = {0};
    int ms = 0, offset = 0;
    bool valid = take_date(&at, &time);
    if (valid && *at)
        valid = take_one_of(&at, "Tt ") && take_time_of_day(&at, &time, &ms);
    const bool local = !*at;
    if (!valid || (!local && (!take_offset(&at, &offset) || *at)))
        return problem_set(problem, PROBLEM_MALFORMED,
                           "\"%.80s\" is not a time; write it as 2026-12-24T18:00 (the sign's "
                           "zone) or 2026-12-24T17:00:00Z",
                           text);
    const int of_day = time.hour * 3600 + time.minute * 60 + time.second - offset;
    *wall_ms = ms + (local ? calendar_instant(&time)
                           : calendar_day_number(time.year, time.month, time.day) * DAY_MS +
                                 of_day * SECOND_MS);
    return true;
}

void calendar_format_time(int64_t wall_ms, char text[TIME_TEXT_SIZE])
{
    const struct civil_time time = calendar_local(wall_ms);
    const unsigned offset = (unsigned)abs(time.utc_offset) / 60;
    snprintf(text, TIME_TEXT_SIZE, "%04u-%02u-%02uT%02u:%02u:%02u.%03u%c%02u:%02u",
             (unsigned)time.year % 100000, (unsigned)time.month % 100, (unsigned)time.day % 100,
             (unsigned)time.hour % 100, (unsigned)time.minute % 100, (unsigned)time.second % 100,
             (unsigned)(wall_ms % 1000 + 1000) % 1000, time.utc_offset < 0 ? '-' : '+',
             offset / 60 % 100, offset % 60);
}

bool calendar_parse_duration(const char *text, int64_t *ms, struct problem *problem)
{
    double total;
    if (!text_to_duration(text, SECOND_MS, &total) || total > (double)LONGEST_DURATION_MS)
        return problem_set(problem, PROBLEM_MALFORMED,
                           "\"%.80s\" is not a duration; write it as 90s, 5m, 1h30m or 2d, of at "
                           "most ten years",
                           text);
    *ms = llround(total);
    return true;
}

void calendar_format_duration(int64_t ms, char text[TIME_TEXT_SIZE])
{
    const int64_t seconds = (ms + SECOND_MS - 1) / SECOND_MS;
    const int minutes = (int)((seconds + 30) / 60 % INT32_MAX);
    if (seconds < 300)
        snprintf(text, TIME_TEXT_SIZE, "%" PRId64 " s", seconds);
    else if (minutes < 60)
        snprintf(text, TIME_TEXT_SIZE, "%d min", minutes);
    else if (minutes >= 72 * 60)
        snprintf(text, TIME_TEXT_SIZE, "%d days", minutes / (24 * 60));
    else if (minutes % 60 == 0)
        snprintf(text, TIME_TEXT_SIZE, "%d h", minutes / 60);
    else
        snprintf(text, TIME_TEXT_SIZE, "%d h %d min", minutes / 60, minutes % 60);
}
