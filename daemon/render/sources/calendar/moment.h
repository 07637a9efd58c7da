/* Times in a calendar. libical only parses them: zones are resolved and applied here. */
#pragma once

#include "base/clock.h"

#include <jansson.h>
#include <libical/ical.h>
#include <stdbool.h>
#include <stdint.h>

#define ZONE_NAME_SIZE 64

struct zone {
    enum { ZONE_FLOATING, ZONE_UTC, ZONE_NAMED, ZONE_EMBEDDED } kind;
    char name[ZONE_NAME_SIZE]; /* in the system's database */
    icaltimezone *embedded;
};

/* A reading of a clock in a zone. */
struct moment {
    int64_t clock; /* seconds since that clock read 1970-01-01 00:00 */
    bool is_date;
    struct zone zone;
};

/* The C library applies one zone at a time, so this switches the process's until zones_end. */
struct zones {
    char sign[256];              /* the TZ to return to */
    char in_use[ZONE_NAME_SIZE]; /* empty for the sign's */
    json_t *names;               /* TZID to the system's name, or to "" */
    json_t *warnings;
};

void zones_begin(struct zones *zones, json_t *warnings);
void zones_end(struct zones *zones);

/* `time` is the value of `property`, whose TZID is looked up in `calendar`. */
struct moment moment_of(struct zones *zones, icalcomponent *calendar, icalproperty *property,
                        struct icaltimetype time);
/* Seconds since 1970. Dates and floating times are in the sign's zone. */
int64_t moment_instant(struct zones *zones, const struct moment *moment);
/* The same zone's clock, `seconds` later. */
struct moment moment_plus(const struct moment *moment, int64_t seconds);

int64_t clock_of_time(struct icaltimetype time);
/* A floating time. */
struct icaltimetype clock_to_time(int64_t clock);
/* Days since 1970. */
int64_t clock_day(int64_t clock);
