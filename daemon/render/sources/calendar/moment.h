/* Times in a calendar. libical only parses them: zones are resolved and applied here. */
#pragma once

#include "base/clock.h"
#include "render/sources/zone_name.h"

#include <jansson.h>
#include <libical/ical.h>
#include <stdbool.h>
#include <stdint.h>

struct zone {
    enum { ZONE_FLOATING, ZONE_UTC, ZONE_FIXED, ZONE_NAMED, ZONE_EMBEDDED } kind;
    char name[ZONE_NAME_SIZE]; /* in the system's database */
    icaltimezone *embedded;
    int offset; /* of a fixed one, in seconds east */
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
    json_t *names, *guesses;     /* TZID to the system's name, or to "" */
    json_t *warnings;
};

void zones_begin(struct zones *zones, json_t *warnings);
/* Call before making a local date. */
void zones_use_signs(struct zones *zones);
void zones_end(struct zones *zones);

/* `time` is the value of `property`, whose TZID may be defined in the calendar around it. */
struct moment moment_of(struct zones *zones, icalproperty *property, struct icaltimetype time);
/* Seconds since 1970. Dates and floating times are in the sign's zone. */
int64_t moment_instant(struct zones *zones, const struct moment *moment);
/* The same zone's clock, `seconds` later. */
struct moment moment_plus(const struct moment *moment, int64_t seconds);

int64_t clock_of_time(struct icaltimetype time);
/* A floating time. */
struct icaltimetype clock_to_time(int64_t clock);
/* Days since 1970. */
int64_t clock_day(int64_t clock);
