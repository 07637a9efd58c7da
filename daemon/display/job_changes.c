#include "display/job_changes.h"

#include <stdlib.h>
#include <string.h>

static void remove_at(struct job_changes *changes, size_t index)
{
    free(changes->list[index].error);
    memmove(&changes->list[index], &changes->list[index + 1],
            (--changes->count - index) * sizeof *changes->list);
    changes->saved -= index < changes->saved;
    changes->announced -= index < changes->announced;
}

bool job_changes_add(struct job_changes *changes, int64_t id, enum job_state state,
                     const char *error)
{
    struct job_change *list = realloc(changes->list, (changes->count + 1) * sizeof *list);
    if (!list)
        return false;
    changes->list = list;
    /* Only a job's newest change is kept, which bounds the list while the store fails. */
    for (size_t i = changes->count; i-- > 0;)
        if (list[i].id == id)
            remove_at(changes, i);
    list[changes->count++] =
        (struct job_change){id, state, clock_wall_ms(), error ? strdup(error) : NULL};
    return true;
}

void job_changes_retract(struct job_changes *changes)
{
    remove_at(changes, changes->count - 1);
}

void job_changes_apply(const struct job_changes *changes, struct job *job)
{
    for (size_t i = changes->saved; i < changes->count; i++)
        if (changes->list[i].id == job->entry.id)
            job_apply_change(job, &changes->list[i]);
}

int64_t job_changes_next_news(struct job_changes *changes)
{
    if (changes->announced < changes->count)
        return changes->list[changes->announced++].id;
    if (changes->saved == changes->count)
        job_changes_clear(changes);
    return 0;
}

void job_changes_clear(struct job_changes *changes)
{
    for (size_t i = 0; i < changes->count; i++)
        free(changes->list[i].error);
    free(changes->list);
    *changes = (struct job_changes){0};
}
