/* Dates, times and durations in the sign's time zone. Instants are milliseconds since 1970. */
#pragma once

#include "base/problem.h"

#include <stdint.h>

#define TIME_TEXT_SIZE 40

struct civil_time {
    int year, month, day; /* month and day count from 1 */
    int hour, minute, second;
    int weekday;    /* 0 is Monday; set by calendar_local */
    int utc_offset; /* seconds east; set by calendar_local */
};

/* Whether the zone database has this name, such as Europe/Berlin. */
bool calendar_zone_exists(const char *zone);
/* Sets the zone of the whole process. NULL or "" means the machine's. */
void calendar_use_zone(const char *zone);
/* The name of the zone in use. */
void calendar_zone_name(char *name, size_t capacity);

/* Days since 1970-01-01, and back. */
int64_t calendar_day_number(int year, int month, int day);
struct civil_time calendar_from_day_number(int64_t day_number);

/* The same date and weekday no later than `latest`, in seconds. Until 2100 they recur in 28 years.
 */
int64_t calendar_equivalent(int64_t seconds, int64_t latest);

struct civil_time calendar_local(int64_t wall_ms);
/*
 * When the local clock first reads `time` or later: a repeated time gives its first pass, a
 * skipped time the moment of the jump. Days, hours, minutes and seconds may overflow.
 */
int64_t calendar_instant(const struct civil_time *time);

/* RFC 3339, or a local "2026-12-21 08:00[:00]" or "2026-12-21". */
bool calendar_parse_time(const char *text, int64_t *wall_ms, struct problem *problem);
/* RFC 3339 with milliseconds and the local offset. */
void calendar_format_time(int64_t wall_ms, char text[TIME_TEXT_SIZE]);
/* "90" (seconds), "250ms", "1.5s", "5 min", "1h30m", "2 days"; at most ten years. */
bool calendar_parse_duration(const char *text, int64_t *ms, struct problem *problem);
/* For people: "94 s", "15 min", "23 h 10 min". */
void calendar_format_duration(int64_t ms, char text[TIME_TEXT_SIZE]);
