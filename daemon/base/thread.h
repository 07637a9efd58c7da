/* Starting threads, and making them wait. */
#pragma once

#include "base/problem.h"

#include <pthread.h>

/* With a stack that suits a small board, and a name for ps and top. */
bool thread_start(pthread_t *thread, const char *name, void *(*run)(void *), void *argument,
                  struct problem *problem);
/* One whose timed waits go by CLOCK_MONOTONIC. */
void thread_init_steady_condition(pthread_cond_t *condition);
