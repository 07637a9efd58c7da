#include "schedule/reach.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "schedule/lineup.h"

/* Dates and weekdays come round together within this. */
#define CYCLE_DAYS (28 * 366)
/* Enough to meet every weekday and every date. */
#define MOST_OPENINGS 400

struct search {
    const struct playlist *playlist;
    const struct playlist_item *item;
    const struct window *quiet; /* or NULL */
    int64_t least_gap;          /* in seconds */
    int64_t lasting_day;        /* rivals that end before this day are left out */
};

/* Times are seconds after the midnight that begins `day`. */
struct overlap {
    int64_t until; /* the latest end of what is open at the time asked for */
    int64_t next;  /* the first start after that time */
};

static void add_overlap(struct overlap *overlap, const struct window *window, int64_t day,
                        int64_t time)
{
    for (int64_t shift = -1; shift <= 1; shift++) {
        const int64_t start = window->from + shift * DAY_SECONDS;
        const int64_t end = window_end(window) + shift * DAY_SECONDS;
        if (end <= overlap->until || start >= overlap->next ||
            !window_starts_on(window, day + shift))
            continue;
        if (start <= time)
            overlap->until = end;
        else
            overlap->next = start;
    }
}

static bool shows_on(const struct search *search, int64_t day)
{
    const struct playlist_item *item = search->item, *items = search->playlist->items;
    const int64_t end = window_end(&item->window);
    for (int64_t time = item->window.from; time < end;) {
        struct overlap overlap = {time, end};
        for (const struct playlist_item *rival = items; rival < items + search->playlist->count;
             rival++)
            if (lineup_rank(rival) > lineup_rank(item) &&
                rival->window.last_day >= search->lasting_day)
                add_overlap(&overlap, &rival->window, day, time);
        if (search->quiet)
            add_overlap(&overlap, search->quiet, day, time);
        /* A gap shorter than the rest is kept free, unless its own opening begins it. */
        const bool opens = item->has_window && time == item->window.from;
        if (overlap.until == time && (opens || overlap.next - time >= search->least_gap))
            return true;
        time = overlap.until > time ? overlap.until : overlap.next;
    }
    return false;
}

enum reach reach_of(const struct playlist *playlist, int item, const struct window *quiet,
                    int64_t rest_ms, int64_t wall)
{
    const struct window *window = &playlist->items[item].window;
    const struct civil_time now = calendar_local(wall);
    const int64_t today = calendar_day_number(now.year, now.month, now.day);
    const int64_t second = now.hour * 3600 + now.minute * 60 + now.second;
    /* The first day whose opening has not ended yet. */
    const int64_t first =
        later(window->first_day,
              today + (second - window_end(window) + 2 * DAY_SECONDS) / DAY_SECONDS - 1);
    struct search search = {playlist, &playlist->items[item], NULL, rest_ms / SECOND_MS,
                            window->last_day - first < MOST_OPENINGS ? -NEVER : window->last_day};
    enum reach reach = REACH_NO_DAY;
    int openings = 0;
    for (int64_t day = first;
         day <= earlier(window->last_day, first + CYCLE_DAYS) && openings < MOST_OPENINGS; day++) {
        if (!window_starts_on(window, day))
            continue;
        openings++;
        search.quiet = NULL;
        if (!shows_on(&search, day)) {
            reach = reach == REACH_QUIET ? reach : REACH_OUTRANKED;
            continue;
        }
        search.quiet = quiet;
        if (!quiet || shows_on(&search, day))
            return REACH_SOME;
        reach = REACH_QUIET;
    }
    return reach;
}
