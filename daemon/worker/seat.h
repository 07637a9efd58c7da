/* A place for one child, which starts on demand and leaves when idle. */
#pragma once

#include "base/limits.h"
#include "worker/child.h"

#include <pthread.h>

/* What the seats share with those who wait for them. The lock guards every seat. */
struct seat_signal {
    pthread_mutex_t lock;
    pthread_cond_t changed;
};

struct seat {
    struct seat_signal *signal;
    struct turn *turn; /* NULL while it is free */
    int64_t idle_until_ms;

    enum { CHILD_NONE, CHILD_STARTING, CHILD_RUNNING, CHILD_UNWANTED } state;
    struct child child;
    struct render_limits limits; /* the child's */
    struct problem start_problem;
    int exit_status;
};

void seat_signal_init(struct seat_signal *signal);
void seat_signal_destroy(struct seat_signal *signal);

/* These need the lock, and let go of it while they wait. */

/* For a change, or until that time on the boot clock, which may be NEVER. */
void seat_signal_wait(struct seat_signal *signal, int64_t until_ms);
bool seat_start_child(struct seat *seat, const struct render_limits *limits,
                      struct problem *problem);
/* Leaves its status, as waitpid gives it, in `exit_status`. */
void seat_end_child(struct seat *seat);
