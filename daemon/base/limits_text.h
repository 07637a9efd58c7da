/* The words for a render that broke a limit, the same from the command and from the daemon. */
#pragma once

#include "base/problem.h"

#include <stdint.h>

/* A 413 and a 422. Both return false. */
bool limits_refuse_memory(int64_t bytes, struct problem *problem);
bool limits_refuse_time(int64_t ms, struct problem *problem);
