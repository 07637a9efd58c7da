/* Stops jq programs that use too much processor time or memory between them. */
#pragma once

#include "base/problem.h"

#include <jq.h>
#include <stdint.h>

struct watchdog;

/* Watches the calling thread. NULL when no thread can be started. */
struct watchdog *watchdog_new(int64_t time_ms, int64_t memory_bytes);
void watchdog_free(struct watchdog *watchdog);

/*
 * Call after jq_start. jq can be halted only between instructions:
 * if one of them will not end, the process does, after logging `path` and `code`.
 */
void watchdog_enter(struct watchdog *watchdog, jq_state *jq, const char *path, const char *code);
/* False, with the problem set, once a limit has been passed. */
bool watchdog_leave(struct watchdog *watchdog, struct problem *problem);
