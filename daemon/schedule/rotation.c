#include "schedule/rotation.h"

#include "base/clock.h"

#define RETRY_MS (30 * SECOND_MS)

/* The items that take turns now: those with an open window or, if none, those with no window. */
struct turns {
    int first, following; /* the first of them, and the first after the current one; or -1 */
    bool has_current;
};

static struct turns find_turns(const struct rotation *rotation, const struct playlist *playlist,
                               int64_t wall, int64_t *change_wall)
{
    struct turns open = {-1, -1, false}, fallback = open;
    for (int i = 0; i < playlist->count; i++) {
        const struct playlist_item *item = &playlist->items[i];
        int64_t flip = NEVER;
        const bool is_open = !item->has_window || window_is_open(&item->window, wall, &flip);
        *change_wall = earlier(*change_wall, flip);
        if (!is_open)
            continue;
        struct turns *turns = item->has_window ? &open : &fallback;
        if (turns->first < 0)
            turns->first = i;
        if (turns->following < 0 && i > rotation->item)
            turns->following = i;
        turns->has_current |= i == rotation->item;
    }
    struct turns turns = open.first >= 0 ? open : fallback;
    if (turns.following < 0 || !turns.has_current)
        turns.following = turns.first;
    return turns;
}

int rotation_due(const struct rotation *rotation, const struct playlist *playlist,
                 const struct moment *now, int64_t *wake_boot)
{
    int64_t change = NEVER;
    const struct turns turns = find_turns(rotation, playlist, now->wall, &change);
    *wake_boot = earlier(*wake_boot, boot_time_of(now, change));
    if (!turns.has_current)
        return turns.first;

    const struct playlist_item *item = &playlist->items[rotation->item];
    if (rotation->turn_started && turns.following != rotation->item) {
        const int64_t turn_end = rotation->turn_boot + item->duration_ms;
        if (now->boot >= turn_end)
            return turns.following;
        *wake_boot = earlier(*wake_boot, turn_end);
    }

    const bool clock_went_back = now->wall < rotation->rendered_wall - SECOND_MS;
    int64_t due = boot_time_of(now, cadence_next(&item->refresh, rotation->rendered_wall));
    if (rotation->outdated || (clock_went_back && item->is_dashboard))
        due = earlier(due, rotation->retry_boot);
    if (now->boot >= due)
        return (int)rotation->item;
    *wake_boot = earlier(*wake_boot, due);
    return -1;
}

void rotation_begin(struct rotation *rotation, int item, const struct moment *now)
{
    const bool same_turn = rotation->turn_started && rotation->item == item;
    *rotation = (struct rotation){.item = item,
                                  .turn_started = true,
                                  .turn_boot = same_turn ? rotation->turn_boot : now->boot,
                                  .rendered_wall = now->wall};
}

void rotation_fail(struct rotation *rotation, const struct playlist *playlist,
                   const struct moment *now)
{
    const int64_t duration = playlist->items[rotation->item].duration_ms;
    rotation->outdated = true;
    rotation->retry_boot = now->boot + RETRY_MS;
    rotation->turn_boot = earlier(rotation->turn_boot, rotation->retry_boot - duration);
}

bool rotation_skip(struct rotation *rotation, const struct playlist *playlist,
                   const struct moment *now)
{
    int64_t change = NEVER;
    const struct turns turns = find_turns(rotation, playlist, now->wall, &change);
    if (turns.first >= 0)
        *rotation = (struct rotation){.item = turns.following, .outdated = true, .requested = true};
    return turns.first >= 0;
}
