#include "schedule/window.h"

#include "base/calendar.h"
#include "base/clock.h"

#include <limits.h>

struct window window_always(void)
{
    return (struct window){
        .weekdays = EVERY_WEEKDAY, .first_day = -NEVER, .last_day = NEVER, .last_date = INT_MAX};
}

struct window window_daily(int from_minute, int until_minute)
{
    struct window window = window_always();
    window.from = from_minute * 60;
    window.until = until_minute * 60;
    return window;
}

bool window_starts_on(const struct window *window, int64_t day)
{
    if (day < window->first_day || day > window->last_day)
        return false;
    const struct civil_time time = calendar_from_day_number(day);
    const int date = YEARLY_DATE(time.month, time.day);
    const bool begun = date >= window->first_date, lasts = date <= window->last_date;
    return (window->weekdays >> time.weekday & 1) &&
           (window->first_date <= window->last_date ? begun && lasts : begun || lasts);
}

int window_end(const struct window *window)
{
    return window->until + (window->until <= window->from ? (int)DAY_SECONDS : 0);
}

struct opening {
    int64_t start_wall, end_wall;
};

static struct opening opening_on(const struct window *window, int64_t day)
{
    struct civil_time time = calendar_from_day_number(day);
    time.second = window->from;
    const int64_t start = calendar_instant(&time);
    time.second = window_end(window);
    const int64_t end = calendar_instant(&time);
    /* A window inside the hour that summer time skips opens at the jump instead. */
    return (struct opening){
        start, end > start ? end : start + (window_end(window) - window->from) * SECOND_MS};
}

bool window_is_open(const struct window *window, int64_t wall, int64_t *flip)
{
    const struct civil_time now = calendar_local(wall);
    const int64_t today = calendar_day_number(now.year, now.month, now.day);
    bool open = false;
    *flip = NEVER;
    for (int64_t day = today - 1; day <= today + 2; day++) {
        if (!window_starts_on(window, day))
            continue;
        const struct opening opening = opening_on(window, day);
        if (opening.end_wall <= wall)
            continue;
        if (opening.start_wall > (open ? *flip : wall)) {
            *flip = earlier(*flip, opening.start_wall);
            break;
        }
        /* Whole days in a row are one opening. */
        open = true;
        *flip = day < today + 2 ? opening.end_wall : NEVER;
    }
    return open;
}
