#include "schedule/lineup.h"

#include "schedule/queue.h"

/* A window sees two days ahead, so whatever comes within a day is always known. */
#define LONGEST_UNREVIEWED_MS DAY_MS

int lineup_rank(const struct playlist_item *item)
{
    return item->priority + (item->has_window ? PRIORITY_HIGHEST + 1 : 0);
}

static void look_at_window(struct playlist *playlist, struct playlist_item *item, int64_t wall)
{
    struct standing *standing = &item->standing;
    const int64_t old_flip = standing->flip_wall;
    const bool was_closed = !standing->is_open || wall >= old_flip;
    standing->flip_wall = NEVER;
    standing->is_open =
        !item->has_window || window_is_open(&item->window, wall, &standing->flip_wall);
    playlist->review_wall = earlier(playlist->review_wall, standing->flip_wall);
    if (!playlist->seen_wall || !was_closed || !standing->is_open)
        return;
    standing->has_just_opened = true;
    standing->is_served = false;
    playlist->opened_wall = earlier(old_flip, wall);
}

void lineup_update(struct playlist *playlist, int64_t wall)
{
    if (playlist->seen_wall <= wall && wall < playlist->review_wall)
        return;
    struct playlist_item *const items = playlist->items;
    int top = 0;
    playlist->review_wall = wall + LONGEST_UNREVIEWED_MS;
    for (int i = 0; i < playlist->count; i++) {
        struct playlist_item *item = &items[i];
        look_at_window(playlist, item, wall);
        if (item->standing.is_open && lineup_rank(item) > top)
            top = lineup_rank(item);
    }
    playlist->seen_wall = wall;

    int64_t outranked_wall = playlist->opening_wall = NEVER;
    for (int i = 0; i < playlist->count; i++) {
        const struct playlist_item *item = &items[i];
        if (!item->standing.is_open && lineup_rank(item) >= top)
            playlist->opening_wall = earlier(playlist->opening_wall, item->standing.flip_wall);
        if (lineup_rank(item) > top)
            outranked_wall = earlier(outranked_wall, item->standing.flip_wall);
    }
    for (int i = 0; i < playlist->count; i++) {
        struct standing *standing = &items[i].standing;
        standing->takes_turns = standing->is_open && lineup_rank(&items[i]) == top;
        standing->has_just_opened &= standing->takes_turns;
        standing->is_served &= standing->takes_turns;
        standing->closing_wall =
            standing->takes_turns ? earlier(standing->flip_wall, outranked_wall) : NEVER;
    }
}

void lineup_carry_over(struct playlist *playlist, const struct playlist *before)
{
    for (int i = 0; i < playlist->count && i < before->count; i++)
        playlist->items[i].standing = before->items[i].standing;
    /* The review stays due, as the time zone may be another. */
    playlist->seen_wall = before->seen_wall;
    playlist->opened_wall = before->opened_wall;
}
