/* What a display has shown and has still to show. Only its keeper holds one that is not const. */
#pragma once

#include "schedule/policy.h"
#include "store/displays.h"

#define NOTE_SIZE 512

struct display_state {
    struct situation situation;
    struct display_notes notes;
    struct kept_frame content; /* in memory too, so that rule 2 does not depend on the disk */
    struct kept_frame alert;   /* likewise, the picture of the record's alert */
    bool interrupted;          /* a crash may have left a refresh running */
    struct decision under_way; /* while the record says "refreshing" */
    int64_t started_wall;
    /* A job or alert that was given up since the last new picture, or empty. */
    char loss[NOTE_SIZE];
    char store_trouble[NOTE_SIZE]; /* why it is not being saved, or empty */
};

/* The running refresh, or NULL. */
static inline const struct decision *state_under_way(const struct display_state *state)
{
    return state->situation.record.refreshing ? &state->under_way : NULL;
}

/* What is drawn, or hidden by black or white, under this cover. */
static inline const struct kept_frame *state_picture(const struct display_state *state,
                                                     enum cover cover)
{
    return cover == COVER_ALERT ? &state->alert : &state->content;
}

static inline struct moment moment_now(void)
{
    struct moment now = {.synchronised = clock_is_synchronised()};
    clock_both_ms(&now.boot, &now.wall);
    return now;
}
