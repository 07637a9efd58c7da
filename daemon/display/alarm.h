/* Lets a thread sleep until a time, a wake-up call, or a step of the wall clock. */
#pragma once

#include "base/problem.h"

#include <stdint.h>

struct alarm {
    int wake_fd, clock_fd;
};

/* Close it after a failure too. */
bool alarm_open(struct alarm *alarm, struct problem *problem);
void alarm_close(struct alarm *alarm);
/* Ends the present sleep, or the next. */
void alarm_ring(const struct alarm *alarm);
/* Returns whether the wall clock was stepped. */
bool alarm_sleep(const struct alarm *alarm, int64_t until_boot);
