/* Threads for work that blocks: started on demand, gone when idle. */
#pragma once

#include "operations/operation.h"

#include <stdbool.h>
#include <stddef.h>
#include <sys/queue.h>

/* Each lane before the quick one has a pool, so none waits for another. The loop runs the rest. */
#define POOL_COUNT LANE_QUICK

struct task {
    void (*run)(void *context);
    void *context;
    STAILQ_ENTRY(task) link;
};

struct pool;

struct pool_size {
    size_t threads, waiting;
    /* Tasks that wait for the network beside those; with 0, such a task keeps its place. */
    size_t away;
};

/* `wake_fd` is an eventfd, written when a task is done. NULL when memory ran out. */
struct pool *pool_create(struct pool_size most, int wake_fd);
/* False when too many wait or no thread can start. The task must live until it is collected. */
bool pool_submit(struct pool *pool, struct task *task);
/* The context of a task that is done, or NULL. */
void *pool_collect(struct pool *pool);
/* Waits for the threads to leave. Accepts NULL. */
void pool_free(struct pool *pool);
