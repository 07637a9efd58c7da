/* What a display shows when no job holds it. */
#pragma once

#include "base/text.h"
#include "schedule/cadence.h"
#include "schedule/window.h"

#define MOST_ITEMS 500

/* Where an item stands just now. The lineup and the rotation keep it; it starts from zero. */
struct standing {
    bool is_open;
    bool takes_turns;     /* it is open, and no open item outranks it */
    bool has_just_opened; /* and no turn has begun since */
    bool is_served;       /* it has had a turn since it came to take turns */
    int64_t flip_wall;    /* when its window opens or closes next, or NEVER */
    int64_t closing_wall; /* when it stops taking turns, or NEVER */
    int failures;         /* to be drawn, in a row */
    int64_t retry_boot;   /* it is passed over until then */
};

struct playlist_item {
    bool is_dashboard; /* else an asset */
    char name[NAME_MAX_LENGTH + 1];
    bool has_window;
    struct window window;
    int priority;
    int64_t duration_ms;
    struct cadence refresh; /* the dashboard's; the caller fills it in */
    json_t *options;        /* render options */
    struct standing standing;
};

struct playlist {
    struct playlist_item *items;
    int count;

    /* The standings hold from the one time until the other; 0 before the first look. */
    int64_t seen_wall, review_wall;
    int64_t opened_wall;  /* when a window last opened */
    int64_t opening_wall; /* when an item next comes to take turns by opening, or NEVER */
};

/* A mistake is a 422 with its JSON path. Release with playlist_free, after a failure too. */
bool playlist_parse(const json_t *document, struct playlist *playlist, struct problem *problem);
void playlist_free(struct playlist *playlist);
/* The index of the first item that shows this dashboard or asset, or -1. */
int playlist_find(const struct playlist *playlist, bool is_dashboard, const char *name);
/* Gives a problem the path of an item's key. Returns false. */
bool playlist_blame(struct problem *problem, int item, const char *key);
