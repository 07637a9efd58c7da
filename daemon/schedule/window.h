/* A stretch of wall-clock time that recurs on chosen days. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define EVERY_WEEKDAY 0x7f

struct window {
    unsigned weekdays;           /* bit 0 is Monday */
    int from, until;             /* seconds after midnight; until <= from ends on the next day */
    int64_t first_day, last_day; /* day numbers, inclusive, of the days it may start on */
};

/* All day, every day. */
struct window window_always(void);
/* Whether it is open at a wall time; lowers `change` to the next time that this may differ. */
bool window_is_open(const struct window *window, int64_t wall, int64_t *change);
