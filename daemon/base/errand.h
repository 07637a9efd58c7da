/* Work on a thread of its own, whose owner is told when it ends and need not wait for that. */
#pragma once

#include "base/problem.h"

#include <pthread.h>
#include <stdatomic.h>

/* Any thread may call it, with any lock held. */
struct bell {
    void (*ring)(void *context);
    void *context;
};

/* Start from {0}. */
struct errand {
    pthread_t thread;
    void (*run)(void *argument);
    void *argument;
    struct bell bell;
    bool is_out; /* started, and not yet collected */
    atomic_bool has_ended;
};

bool errand_start(struct errand *errand, const char *name, void (*run)(void *), void *argument,
                  struct bell bell, struct problem *problem);
/* True once for each errand, when it has ended. All that it wrote may then be read. */
bool errand_collect(struct errand *errand);
/* Collects one that is out, however long it takes. */
void errand_wait(struct errand *errand);
