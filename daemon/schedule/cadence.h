/* How often a dashboard is rendered: an interval aligned to the clock, or a cron expression. */
#pragma once

#include "base/problem.h"

#include <stdint.h>

/* All zero never fires. */
struct cadence {
    int64_t interval_ms;
    uint64_t minutes, hours, days, months, weekdays; /* cron's sets; weekday 0 is Sunday */
    bool either_day; /* cron restricts both kinds of day, so one match is enough */
};

/* A mistake is a 422. */
bool cadence_parse(const char *text, struct cadence *cadence, struct problem *problem);
/* The first tick after a wall time, or NEVER. */
int64_t cadence_next(const struct cadence *cadence, int64_t after_wall);
/* The least time between two ticks. */
int64_t cadence_shortest_gap(const struct cadence *cadence);
