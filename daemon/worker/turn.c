#include "worker/turn.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define IDLE_SECONDS 5
#define KEEPER_STACK_BYTES ((size_t)256 << 10)

enum child_state { CHILD_NONE, CHILD_STARTING, CHILD_RUNNING, CHILD_UNWANTED };

struct worker {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    struct render_limits limits, child_limits;
    bool stopped;
    uint64_t next_ticket, serving; /* equal when nobody has or wants a turn */
    struct timespec idle_until;

    enum child_state state;
    struct child child;
    struct problem start_problem;
    int exit_status;
};

struct worker *worker_new(const struct render_limits *limits)
{
    struct worker *worker = calloc(1, sizeof *worker);
    if (!worker)
        return NULL;
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&worker->changed, &attributes);
    pthread_condattr_destroy(&attributes);
    pthread_mutex_init(&worker->lock, NULL);
    worker->limits = *limits;
    return worker;
}

void worker_set_limits(struct worker *worker, const struct render_limits *limits)
{
    pthread_mutex_lock(&worker->lock);
    worker->limits = *limits;
    pthread_mutex_unlock(&worker->lock);
}

static void set_state(struct worker *worker, enum child_state state)
{
    worker->state = state;
    pthread_cond_broadcast(&worker->changed);
}

static bool has_passed(const struct timespec *time)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec != time->tv_sec ? now.tv_sec > time->tv_sec : now.tv_nsec >= time->tv_nsec;
}

/*
 * This thread lives exactly as long as the child. It must be the one to start it, because the
 * signal that ends the child with the daemon comes when the starting thread ends.
 */
static void *keep_child(void *argument)
{
    struct worker *worker = argument;
    pthread_mutex_lock(&worker->lock);
    if (child_start(&worker->child, &worker->start_problem)) {
        set_state(worker, CHILD_RUNNING);
        while (worker->state == CHILD_RUNNING) {
            const struct timespec until = worker->idle_until;
            if (worker->serving != worker->next_ticket)
                pthread_cond_wait(&worker->changed, &worker->lock);
            else if (has_passed(&until))
                break;
            else
                pthread_cond_timedwait(&worker->changed, &worker->lock, &until);
        }
        worker->exit_status = child_end(&worker->child);
    }
    set_state(worker, CHILD_NONE);
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

static bool start_child(struct worker *worker, struct problem *problem)
{
    pthread_t keeper;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstacksize(&attributes, KEEPER_STACK_BYTES);
    const int error = pthread_create(&keeper, &attributes, keep_child, worker);
    pthread_attr_destroy(&attributes);
    if (error)
        return problem_no_memory(problem);
    worker->child_limits = worker->limits;
    worker->state = CHILD_STARTING;
    while (worker->state == CHILD_STARTING)
        pthread_cond_wait(&worker->changed, &worker->lock);
    if (worker->state == CHILD_NONE)
        *problem = worker->start_problem;
    return worker->state == CHILD_RUNNING;
}

static void end_child(struct worker *worker)
{
    if (worker->state == CHILD_RUNNING)
        set_state(worker, CHILD_UNWANTED);
    while (worker->state != CHILD_NONE)
        pthread_cond_wait(&worker->changed, &worker->lock);
}

static void pass_turn(struct worker *worker)
{
    worker->serving++;
    clock_gettime(CLOCK_MONOTONIC, &worker->idle_until);
    worker->idle_until.tv_sec += worker->stopped ? 0 : IDLE_SECONDS;
    pthread_cond_broadcast(&worker->changed);
}

static bool check_running(const struct worker *worker, struct problem *problem)
{
    if (!worker->stopped)
        return true;
    problem_set(problem, PROBLEM_UNAVAILABLE, "the daemon is stopping; try again when it is back");
    problem->retry_after = 5;
    return false;
}

bool turn_check_running(struct worker *worker, struct problem *problem)
{
    pthread_mutex_lock(&worker->lock);
    const bool running = check_running(worker, problem);
    pthread_mutex_unlock(&worker->lock);
    return running;
}

bool turn_begin(struct worker *worker, struct turn *turn, struct problem *problem)
{
    pthread_mutex_lock(&worker->lock);
    const uint64_t ticket = worker->next_ticket++;
    while (worker->serving != ticket)
        pthread_cond_wait(&worker->changed, &worker->lock);

    if (worker->state == CHILD_RUNNING &&
        (memcmp(&worker->limits, &worker->child_limits, sizeof worker->limits) != 0 ||
         !child_is_waiting(&worker->child)))
        end_child(worker);
    const bool fresh = worker->state == CHILD_NONE;
    /* The lock is let go while a child starts, so a stop may have come meanwhile. */
    const bool ok = check_running(worker, problem) && (!fresh || start_child(worker, problem)) &&
                    check_running(worker, problem);
    *turn = (struct turn){&worker->child, worker->child_limits, fresh};
    if (!ok)
        pass_turn(worker);
    pthread_mutex_unlock(&worker->lock);
    return ok;
}

int turn_retire_child(struct worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    end_child(worker);
    const int status = worker->exit_status;
    pthread_mutex_unlock(&worker->lock);
    return status;
}

void turn_end(struct worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    pass_turn(worker);
    pthread_mutex_unlock(&worker->lock);
}

void worker_stop(struct worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    worker->stopped = true;
    if (worker->state == CHILD_RUNNING)
        child_kill(&worker->child);
    pthread_mutex_unlock(&worker->lock);
}

void worker_free(struct worker *worker)
{
    if (!worker)
        return;
    worker_stop(worker);
    pthread_mutex_lock(&worker->lock);
    while (worker->serving != worker->next_ticket)
        pthread_cond_wait(&worker->changed, &worker->lock);
    end_child(worker);
    pthread_mutex_unlock(&worker->lock);
    pthread_cond_destroy(&worker->changed);
    pthread_mutex_destroy(&worker->lock);
    free(worker);
}
