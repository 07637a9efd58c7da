/* Holds this process to a render's limits on memory and time. */
#pragma once

#include "base/problem.h"

#include <stdint.h>

/*
 * Cannot be raised again. Some libraries abort when an allocation fails: the process then names
 * the limit on standard error and exits with `exit_status`.
 */
void caps_limit_memory(int64_t bytes, int exit_status);
/* Called by the allocator. */
void caps_note_failed_allocation(void);
/* Makes a failure that came of the memory limit say so, whatever the library called it. */
void caps_explain(struct problem *problem);
/* Starts a render with no failed allocation on record. */
void caps_reset(void);

/* Names the limit and exits with status 1 when the timer has run for that long. */
void caps_start_timer(int64_t ms);
void caps_pause_timer(void);
void caps_resume_timer(void);
