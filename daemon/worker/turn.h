/* Whose turn it is to talk to the child, and how long the child lives. */
#pragma once

#include "worker/child.h"
#include "worker/worker.h"

/* Sole use of a running child. */
struct turn {
    const struct child *child;
    struct render_limits limits;
    bool fresh; /* the child has just started, and waits to be told its limits */
};

/* Waits for earlier callers, and starts a child if there is none. On success, call turn_end. */
bool turn_begin(struct worker *worker, struct turn *turn, struct problem *problem);
/* Ends the child, and returns its status as waitpid gives it. The turn goes on. */
int turn_retire_child(struct worker *worker);
void turn_end(struct worker *worker);
/* False, with a 503, after worker_stop. */
bool turn_check_running(struct worker *worker, struct problem *problem);
