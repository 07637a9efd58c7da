/* A playlist item being composed on a thread of its own, as its sources may be slow. */
#pragma once

#include "base/errand.h"
#include "compose/composer.h"
#include "schedule/playlist.h"

/* Start from {0}. While the errand is out, only `errand` may be read. */
struct item_work {
    struct errand errand;
    struct library *library;
    struct composer *composer;
    struct target target;
    struct playlist_item item;

    bool ok;
    struct problem problem;
    struct rendering rendering;
    const struct source_set *sources; /* the dashboard's, even if it could not be drawn */
};

/* Takes over the target, and frees the last result. On failure, see `problem`. */
bool item_work_start(struct item_work *work, struct library *library, struct composer *composer,
                     struct target target, const struct playlist_item *item, struct bell bell);
/* Waits for one that is out. */
void item_work_free(struct item_work *work);
