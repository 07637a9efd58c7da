/* One running epaper-render --worker. */
#pragma once

#include "base/problem.h"

#include <stdint.h>
#include <sys/types.h>

struct child {
    pid_t pid;
    int socket;
    int output; /* a memfd: its standard error */
};

/* The kernel kills the child when the calling thread ends. */
bool child_start(struct child *child, struct problem *problem);
/* Safe while another thread talks to it. */
void child_kill(const struct child *child);
/* Gives it the lowest priority, for good. Likewise safe. */
void child_demote(const struct child *child);
/* Kills and reaps it, and returns the status as waitpid gives it. */
int child_end(struct child *child);

/* False if it has died, or spoken unasked, since its last reply. */
bool child_is_waiting(const struct child *child);
int64_t child_resident_bytes(const struct child *child);
/* Moves what it has printed to the log: as warnings if `alarming`, else for debugging. */
void child_log_output(const struct child *child, bool alarming);
