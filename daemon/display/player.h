/* A display's side of its playlist: reading it from the library, and having its items composed. */
#pragma once

#include "display/item_reports.h"
#include "display/keeper.h"

/* Set the first five members, and start the rest from zero. */
struct player {
    const char *display;
    struct keeper *keeper;
    struct library *library;
    struct composer *composer;
    struct bell bell;

    struct item_work work;
    char unreadable[NOTE_SIZE]; /* why the playlist in force may be an old one, or empty */
    int64_t retry_boot;         /* when to read that again */
    struct item_report *reports;

    char dashboard[NAME_MAX_LENGTH + 1]; /* the item that has the turn, and its sources */
    const struct source_set *sources;
    unsigned source_news; /* counts the times that they were fetched or replaced */
};

/* Waits for an item that is being composed. */
void player_free(struct player *player);

/* Takes up the playlist as it now stands. If that cannot be read, the old one plays on. */
void player_load(struct player *player);
/* Has a dashboard, or for "" the playlist, shown at once. Durable, or it changes nothing. */
bool player_pin(struct player *player, const char *dashboard, enum holds ended,
                struct problem *problem);
/* A document of a KIND_... has changed. True if the playlist may depend on it. */
bool player_notice(struct player *player, const char *kind, const char *name);

/* False while an item that was dropped is still being composed; the bell rings when that ends. */
bool player_compose(struct player *player, const struct decision *decision,
                    const struct config *config, const struct display_config *settings);
/* Takes in a composed item, and reads an unreadable playlist again. Returns when to call again. */
int64_t player_tend(struct player *player);
/* For a display that is switched off: lets go of an item once it has been composed. */
void player_discard(struct player *player);
/* Hands over the item that is ready, and its warnings. */
void player_take(struct player *player, struct newcomer *newcomer, struct warnings *warnings);
