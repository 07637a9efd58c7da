#include "schedule/window.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "schedule/moment.h"

#define DAY_SECONDS 86400

struct window window_always(void)
{
    return (struct window){.weekdays = EVERY_WEEKDAY, .first_day = -NEVER, .last_day = NEVER};
}

bool window_is_open(const struct window *window, int64_t wall, int64_t *change)
{
    const struct civil_time now = calendar_local(wall);
    const int64_t today = calendar_day_number(now.year, now.month, now.day);
    const int until = window->until + (window->until <= window->from ? DAY_SECONDS : 0);
    bool open = false;
    for (int64_t day = today - 1; day <= today + 1; day++) {
        struct civil_time time = calendar_from_day_number(day);
        time.second = window->from;
        const int64_t start = calendar_instant(&time);
        time.second = until;
        int64_t end = calendar_instant(&time);
        /* A window inside the hour that summer time skips opens at the jump instead. */
        if (end <= start)
            end = start + (until - window->from) * SECOND_MS;

        if (wall < end)
            *change = earlier(*change, wall < start ? start : end);
        open |= start <= wall && wall < end && (window->weekdays >> time.weekday & 1) &&
                day >= window->first_day && day <= window->last_day;
    }
    return open;
}
