/* A stretch of wall-clock time that recurs on chosen days. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define EVERY_WEEKDAY 0x7f
/* A date that comes round every year. */
#define YEARLY_DATE(month, day) ((month)*100 + (day))

struct window {
    unsigned weekdays;           /* bit 0 is Monday */
    int from, until;             /* seconds after midnight; until <= from ends on the next day */
    int64_t first_day, last_day; /* day numbers, inclusive, of the days it may start on */
    int first_date, last_date;   /* the same as YEARLY_DATEs; they may span the new year */
};

/* All day, every day. */
struct window window_always(void);
/* Every day, between these minutes after midnight. */
struct window window_daily(int from_minute, int until_minute);
bool window_starts_on(const struct window *window, int64_t day);
/* In seconds after the midnight before its start. */
int window_end(const struct window *window);
/*
 * Whether it is open at a wall time. `flip` is when that next changes, or NEVER if that is more
 * than a day or two away.
 */
bool window_is_open(const struct window *window, int64_t wall, int64_t *flip);
