#include "worker/seat.h"

#include "base/clock.h"
#include "base/thread.h"

#include <time.h>

#define KEEPER_STACK_BYTES ((size_t)256 << 10)

void seat_signal_init(struct seat_signal *signal)
{
    thread_init_steady_condition(&signal->changed);
    pthread_mutex_init(&signal->lock, NULL);
}

void seat_signal_destroy(struct seat_signal *signal)
{
    pthread_cond_destroy(&signal->changed);
    pthread_mutex_destroy(&signal->lock);
}

void seat_signal_wait(struct seat_signal *signal, int64_t until_ms)
{
    if (until_ms == NEVER) {
        pthread_cond_wait(&signal->changed, &signal->lock);
        return;
    }
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    const int64_t ms =
        until.tv_nsec / NANOSECONDS_PER_MS + later(until_ms - clock_boot_ms(), 0) + 1;
    until.tv_sec += (time_t)(ms / SECOND_MS);
    until.tv_nsec = (long)(ms % SECOND_MS) * NANOSECONDS_PER_MS;
    pthread_cond_timedwait(&signal->changed, &signal->lock, &until);
}

/*
 * This thread lives exactly as long as the child. It must be the one to start it, because the
 * signal that ends the child with the daemon comes when the starting thread ends.
 */
static void *keep_child(void *argument)
{
    struct seat *seat = argument;
    struct seat_signal *signal = seat->signal;
    pthread_mutex_lock(&signal->lock);
    if (child_start(&seat->child, &seat->start_problem)) {
        seat->state = CHILD_RUNNING;
        pthread_cond_broadcast(&signal->changed);
        while (seat->state == CHILD_RUNNING &&
               (seat->turn || clock_boot_ms() < seat->idle_until_ms))
            seat_signal_wait(signal, seat->turn ? NEVER : seat->idle_until_ms);
        seat->exit_status = child_end(&seat->child);
    }
    seat->state = CHILD_NONE;
    pthread_cond_broadcast(&signal->changed);
    pthread_mutex_unlock(&signal->lock);
    return NULL;
}

bool seat_start_child(struct seat *seat, const struct render_limits *limits,
                      struct problem *problem)
{
    pthread_t keeper;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstacksize(&attributes, KEEPER_STACK_BYTES);
    const int error = pthread_create(&keeper, &attributes, keep_child, seat);
    pthread_attr_destroy(&attributes);
    if (error)
        return problem_no_memory(problem);
    seat->limits = *limits;
    seat->state = CHILD_STARTING;
    while (seat->state == CHILD_STARTING)
        seat_signal_wait(seat->signal, NEVER);
    if (seat->state == CHILD_NONE)
        *problem = seat->start_problem;
    return seat->state == CHILD_RUNNING;
}

void seat_end_child(struct seat *seat)
{
    if (seat->state == CHILD_RUNNING) {
        seat->state = CHILD_UNWANTED;
        pthread_cond_broadcast(&seat->signal->changed);
    }
    while (seat->state != CHILD_NONE)
        seat_signal_wait(seat->signal, NEVER);
}
