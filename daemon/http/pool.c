#include "http/pool.h"

#include "base/heap.h"
#include "base/slot.h"
#include "base/thread.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <time.h>

#define IDLE_SECONDS 2

struct pool {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    STAILQ_HEAD(, task) waiting, done;
    struct pool_size most;
    struct slot_keeper keeper;
    size_t threads, unfinished;
    size_t running; /* tasks that have a thread */
    size_t away;    /* those of them that wait for the network */
    int wake_fd;
    bool closing;
    /* Each thread that leaves joins the one that left before it, and pool_free the last. */
    pthread_t last_to_leave;
    bool any_left;
};

static void *work(void *context);

/* With the lock held. */
static void offer_work(struct pool *pool)
{
    if (pool->unfinished > pool->threads && pool->threads < pool->most.threads + pool->away)
        pool->threads +=
            thread_start(&(pthread_t){0}, "http-task", work, pool, &(struct problem){0});
    pthread_cond_signal(&pool->changed);
}

static bool leave_slot(void *context)
{
    struct pool *pool = context;
    pthread_mutex_lock(&pool->lock);
    const bool may = pool->away < pool->most.away;
    if (may) {
        pool->away++;
        offer_work(pool);
    }
    pthread_mutex_unlock(&pool->lock);
    return may;
}

static void resume_slot(void *context)
{
    struct pool *pool = context;
    pthread_mutex_lock(&pool->lock);
    pool->away--;
    pthread_mutex_unlock(&pool->lock);
}

struct pool *pool_create(struct pool_size most, int wake_fd)
{
    struct pool *pool = malloc(sizeof *pool);
    if (!pool)
        return NULL;
    *pool =
        (struct pool){.most = most, .keeper = {leave_slot, resume_slot, pool}, .wake_fd = wake_fd};
    pthread_mutex_init(&pool->lock, NULL);
    thread_init_steady_condition(&pool->changed);
    STAILQ_INIT(&pool->waiting);
    STAILQ_INIT(&pool->done);
    return pool;
}

static struct task *next_task(const struct pool *pool)
{
    return pool->running - pool->away < pool->most.threads ? STAILQ_FIRST(&pool->waiting) : NULL;
}

/* With the lock held. NULL when it is time to leave. */
static struct task *await_task(struct pool *pool)
{
    struct timespec limit;
    clock_gettime(CLOCK_MONOTONIC, &limit);
    limit.tv_sec += IDLE_SECONDS;
    while (!next_task(pool) && !pool->closing)
        if (pthread_cond_timedwait(&pool->changed, &pool->lock, &limit) != 0)
            break;
    struct task *task = next_task(pool);
    if (task)
        STAILQ_REMOVE_HEAD(&pool->waiting, link);
    return task;
}

static void *work(void *context)
{
    struct pool *pool = context;
    if (pool->most.away > 0)
        slot_set_keeper(&pool->keeper);
    pthread_mutex_lock(&pool->lock);
    for (struct task *task; (task = await_task(pool));) {
        pool->running++;
        pthread_mutex_unlock(&pool->lock);
        task->run(task->context);
        pthread_mutex_lock(&pool->lock);
        pool->running--;
        pool->unfinished--;
        STAILQ_INSERT_TAIL(&pool->done, task, link);
        eventfd_write(pool->wake_fd, 1);
    }
    const bool is_last = --pool->threads == 0, must_join = pool->any_left;
    const pthread_t earlier = pool->last_to_leave;
    pool->last_to_leave = pthread_self();
    pool->any_left = true;
    if (pool->closing)
        pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);

    if (must_join)
        pthread_join(earlier, NULL);
    if (is_last)
        heap_shrink();
    return NULL;
}

bool pool_submit(struct pool *pool, struct task *task)
{
    pthread_mutex_lock(&pool->lock);
    bool taken = pool->unfinished - pool->away < pool->most.threads + pool->most.waiting;
    if (taken) {
        pool->unfinished++;
        offer_work(pool);
        taken = pool->threads > 0;
        if (taken)
            STAILQ_INSERT_TAIL(&pool->waiting, task, link);
        else
            pool->unfinished--;
    }
    pthread_mutex_unlock(&pool->lock);
    return taken;
}

void *pool_collect(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    struct task *task = STAILQ_FIRST(&pool->done);
    if (task)
        STAILQ_REMOVE_HEAD(&pool->done, link);
    pthread_mutex_unlock(&pool->lock);
    return task ? task->context : NULL;
}

void pool_free(struct pool *pool)
{
    if (!pool)
        return;
    pthread_mutex_lock(&pool->lock);
    pool->closing = true;
    pthread_cond_broadcast(&pool->changed);
    while (pool->threads > 0)
        pthread_cond_wait(&pool->changed, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
    if (pool->any_left)
        pthread_join(pool->last_to_leave, NULL);
    pthread_cond_destroy(&pool->changed);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}
