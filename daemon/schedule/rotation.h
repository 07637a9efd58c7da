/* Whose turn it is in a playlist, and when its picture needs rendering. */
#pragma once

#include "schedule/moment.h"
#include "schedule/playlist.h"

struct rotation {
    int64_t item;          /* whose turn it is, or -1 */
    bool turn_started;     /* false while the item waits for its first rendering */
    int64_t turn_boot;     /* when the turn started */
    int64_t rendered_wall; /* when the item was last rendered */
    bool outdated;         /* the glass does not show that rendering, or its inputs changed */
    bool requested;        /* a person asked for it, so quiet hours do not apply */
    int64_t retry_boot;    /* not before, after a rendering that failed */
};
#define ROTATION_START ((struct rotation){.item = -1})

/* The item to render now, or -1. Lowers `wake_boot` to when the answer may change. */
int rotation_due(const struct rotation *rotation, const struct playlist *playlist,
                 const struct moment *now, int64_t *wake_boot);
/* Notes that rendering the item begins. */
void rotation_begin(struct rotation *rotation, int item, const struct moment *now);
/* Notes that it failed: it is tried again soon, unless another item can have the turn. */
void rotation_fail(struct rotation *rotation, const struct playlist *playlist,
                   const struct moment *now);
/* Gives the turn to the next item. False when none may be shown now. */
bool rotation_skip(struct rotation *rotation, const struct playlist *playlist,
                   const struct moment *now);
