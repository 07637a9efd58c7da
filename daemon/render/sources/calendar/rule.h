/* The clock readings that one RRULE gives. Zones play no part, so summer time cannot shift them. */
#pragma once

#include "render/sources/calendar/moment.h"

struct rule_walk {
    struct icalrecurrencetype rule; /* its UNTIL is the caller's to apply */
    int64_t start;                  /* DTSTART, which is not visited */
    int64_t from, until;            /* the readings wanted */
    int64_t *steps_left;            /* shared by a calendar's rules; below 0 ends the walk */
    bool (*visit)(void *context, int64_t clock); /* false ends the walk */
    void *context;
};

void rule_walk(const struct rule_walk *walk);
