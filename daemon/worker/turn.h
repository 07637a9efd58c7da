/*
 * Whose turn it is to talk to a child. There is one child as a rule, and people go first. A second
 * is started for whoever would wait long, so that people can always have one and playlists too.
 */
#pragma once

#include "worker/child.h"
#include "worker/worker.h"

#include <sys/queue.h>

/* Sole use of a running child. Start with only `background` set. */
struct turn {
    bool background; /* a playlist asks, not a person */

    /* Set by turn_begin. */
    const struct child *child;
    struct render_limits limits;
    bool fresh; /* the child has just started, and waits to be told its limits */

    /* The rest is turn.c's. */
    struct seat *seat;
    TAILQ_ENTRY(turn) link;
    int64_t since_ms; /* when it began to wait, or to run */
    bool had_company; /* the other child was at work too */
    bool demoted;     /* its child now runs at the lowest priority */
    bool ousted;      /* its child was killed for a person's sake */
    bool needs_room;  /* no playlist's turn may run beside it */
};

/* Waits for a child, and starts one if there is none. On success, call turn_end. */
bool turn_begin(struct worker *worker, struct turn *turn, struct problem *problem);
/* Ends the child, and returns its status as waitpid gives it. The turn goes on. */
int turn_retire_child(struct worker *worker, struct turn *turn);
/* Whether a child that ended so died of sharing the machine. Then the turn is to be taken again. */
bool turn_deserves_another(struct worker *worker, struct turn *turn, int status);
void turn_end(struct worker *worker, struct turn *turn);
/* False, with a 503, after worker_stop. */
bool turn_check_running(struct worker *worker, struct problem *problem);
