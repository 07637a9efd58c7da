/* Keeps people's downloads to a share of the descriptors, so that hanging ones leave the rest. */
#pragma once

#include <pthread.h>
#include <stddef.h>

struct gate {
    pthread_mutex_t lock;
    pthread_cond_t opened;
    size_t descriptors; /* in use */
};
#define GATE_EMPTY ((struct gate){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0})

/* Waits until there is room for so many downloads, side by side. */
void gate_enter(struct gate *gate, size_t downloads);
void gate_leave(struct gate *gate, size_t downloads);
