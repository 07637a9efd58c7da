/* What a display shows when no job holds it. */
#pragma once

#include "base/text.h"
#include "schedule/cadence.h"
#include "schedule/window.h"

struct playlist_item {
    bool is_dashboard; /* else an asset */
    char name[NAME_MAX_LENGTH + 1];
    bool has_window;
    struct window window;
    int priority;
    int64_t duration_ms;
    struct cadence refresh; /* the dashboard's; the caller fills it in */
    json_t *options;        /* render options */
};

struct playlist {
    struct playlist_item *items;
    int count;
};

/* A mistake is a 422 with its JSON path. Release with playlist_free, after a failure too. */
bool playlist_parse(const json_t *document, struct playlist *playlist, struct problem *problem);
void playlist_free(struct playlist *playlist);
/* The index of the first item that shows this dashboard or asset, or -1. */
int playlist_find(const struct playlist *playlist, bool is_dashboard, const char *name);
/* Gives a problem the path of an item's key. Returns false. */
bool playlist_blame(struct problem *problem, int item, const char *key);
