#include "base/thread.h"

#include <string.h>

/* Enough for jansson to recurse to its depth limit, under sanitizers too. */
#define STACK_BYTES ((size_t)2 << 20)

bool thread_start(pthread_t *thread, const char *name, void *(*run)(void *), void *argument,
                  struct problem *problem)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    const int error = pthread_create(thread, &attributes, run, argument);
    pthread_attr_destroy(&attributes);
    char scratch[128];
    if (error != 0)
        return problem_set(problem, PROBLEM_UNAVAILABLE, "cannot start a thread: %s",
                           strerror_r(error, scratch, sizeof scratch));
    pthread_setname_np(*thread, name);
    return true;
}

void thread_init_steady_condition(pthread_cond_t *condition)
{
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(condition, &attributes);
    pthread_condattr_destroy(&attributes);
}
