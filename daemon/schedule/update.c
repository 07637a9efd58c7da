#include "schedule/update.h"

/* A clock on the dashboard still shows the minute of its tick. */
#define LONGEST_SPREAD_MS (30 * SECOND_MS)

int64_t update_next_redraw(const struct rotation *rotation, int64_t wall)
{
    for (int i = 0; i < rotation->redraw_at.count; i++)
        if (rotation->redraw_at.wall_ms[i] > wall)
            return rotation->redraw_at.wall_ms[i];
    return NEVER;
}

/* The last redraw_at time that has come since the rendering, or 0. */
static int64_t passed_redraw(const struct rotation *rotation, const struct moment *now,
                             int64_t *wake_boot)
{
    int64_t passed = 0;
    for (int64_t time = update_next_redraw(rotation, rotation->rendered_wall);
         has_come(boot_time_of(now, time), now, wake_boot);
         time = update_next_redraw(rotation, time))
        passed = time;
    return passed;
}

/* When the rendering for a tick starts: no faster than the panel, and not with the whole fleet. */
static int64_t paced_wall(const struct rotation *rotation, const struct cadence *cadence,
                          int64_t tick, const struct pace *pace)
{
    if (tick >= NEVER)
        return NEVER;
    const int64_t gap = cadence_next(cadence, tick) - tick;
    if (gap < pace->rest_ms)
        return later(tick, rotation->rendered_wall + pace->rest_ms);
    const int64_t spread = rotation->has_fetched ? earlier(gap / 10, LONGEST_SPREAD_MS) : 0;
    return tick + spread * pace->spread_share / 1000;
}

/* Fetching a little ahead of a redraw_at time keeps a slow server from making the picture late. */
static bool fetches_ahead(const struct rotation *rotation, const struct pace *pace,
                          const struct moment *now, int64_t *wake_boot)
{
    const int64_t redraw = update_next_redraw(rotation, now->wall);
    const int64_t lead_ms = pace->rest_ms / 8 + pace->rest_ms / 6 * pace->spread_share / 1000;
    return rotation->has_fetched && redraw < NEVER && rotation->rendered_wall < redraw - lead_ms &&
           has_come(boot_time_of(now, redraw - lead_ms), now, wake_boot);
}

struct due_item update_due(const struct rotation *rotation, const struct playlist *playlist,
                           const struct pace *pace, const struct moment *now, int64_t *wake_boot)
{
    const struct playlist_item *item = &playlist->items[rotation->item];
    const int64_t tick = cadence_next(&item->refresh, rotation->rendered_wall);
    const bool ticks = has_come(boot_time_of(now, paced_wall(rotation, &item->refresh, tick, pace)),
                                now, wake_boot);
    const bool clock_went_back =
        item->is_dashboard && now->wall < rotation->rendered_wall - SECOND_MS;
    struct due_item due = {.item = (int)rotation->item,
                           .appointed_wall = passed_redraw(rotation, now, wake_boot)};
    due.is_ahead = !due.appointed_wall && fetches_ahead(rotation, pace, now, wake_boot);
    if (due.is_ahead || rotation->requested || (ticks && !due.appointed_wall))
        return due;
    due.reuse_ms = pace->rest_ms;
    if (due.appointed_wall || rotation->outdated || clock_went_back)
        return due;
    /* A retry is for the source that failed, unless it takes the place of a tick. */
    due.reuse_ms = now->wall < tick ? DAY_MS : due.reuse_ms;
    due.item =
        rotation->refetch_boot && has_come(rotation->refetch_boot, now, wake_boot) ? due.item : -1;
    return due;
}
