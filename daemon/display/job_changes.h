/* Changes to jobs on their way to the store and the fronts. They pile up only while the store
 * fails. */
#pragma once

#include "store/jobs.h"

/* Start from {0}. The first `saved` are on the disk, and the first `announced` have been told. */
struct job_changes {
    struct job_change *list;
    size_t count, saved, announced;
};

/* Replaces an earlier change to that job. False when memory ran out. */
bool job_changes_add(struct job_changes *changes, int64_t id, enum job_state state,
                     const char *error);
/* Takes back the one just added. */
void job_changes_retract(struct job_changes *changes);
/* Brings a job from the store up to date. */
void job_changes_apply(const struct job_changes *changes, struct job *job);
/* The id of a job whose change is to be announced now, or 0 when all have been. */
int64_t job_changes_next_news(struct job_changes *changes);
/* Leaves the list empty and usable. */
void job_changes_clear(struct job_changes *changes);
