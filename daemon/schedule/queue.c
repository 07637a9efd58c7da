#include "schedule/queue.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

const char *const job_state_names[] = {"queued",  "refreshing", "shown",  "superseded",
                                       "expired", "cancelled",  "failed", NULL};

bool priority_parse(const char *text, int *priority, struct problem *problem)
{
    int64_t number;
    if (!text_to_integer(text, 0, PRIORITY_HIGHEST, &number))
        return problem_set(problem, PROBLEM_MALFORMED,
                           "\"%.40s\" is not a whole number from 0 to %d", text, PRIORITY_HIGHEST);
    *priority = (int)number;
    return true;
}

bool queue_add(struct queue *queue, const struct queued_job *job)
{
    struct queued_job *jobs = realloc(queue->jobs, (queue->count + 1) * sizeof *jobs);
    if (!jobs)
        return false;
    /* A job is as new as the time it falls due, and a clock set back must not reorder arrivals. */
    int64_t rank = later(job->created_wall, job->at_wall);
    for (size_t i = 0; i < queue->count && !job_is_scheduled(job); i++)
        if (!job_is_scheduled(&jobs[i]))
            rank = later(rank, jobs[i].rank);
    jobs[queue->count] = *job;
    jobs[queue->count++].rank = rank;
    queue->jobs = jobs;
    return true;
}

struct queued_job *queue_find(const struct queue *queue, int64_t id)
{
    for (size_t i = 0; i < queue->count; i++)
        if (queue->jobs[i].id == id)
            return &queue->jobs[i];
    return NULL;
}

void queue_remove(struct queue *queue, int64_t id)
{
    struct queued_job *job = queue_find(queue, id);
    if (job)
        memmove(job, job + 1, (size_t)(queue->jobs + --queue->count - job) * sizeof *job);
}

bool queue_copy(struct queue *copy, const struct queue *queue)
{
    *copy = (struct queue){.jobs = calloc(queue->count + 1, sizeof *copy->jobs)};
    for (; copy->jobs && copy->count < queue->count; copy->count++)
        copy->jobs[copy->count] = queue->jobs[copy->count];
    return copy->jobs != NULL;
}

void queue_free(struct queue *queue)
{
    free(queue->jobs);
    *queue = (struct queue){0};
}

static bool is_due(const struct queued_job *job, const struct moment *now)
{
    return !job_is_scheduled(job) || now->wall >= job->at_wall;
}

static bool has_expired(const struct queued_job *job, const struct moment *now)
{
    return job->expires_wall && now->wall >= job->expires_wall;
}

size_t queue_count_from(const struct queue *queue, int priority)
{
    size_t count = 0;
    for (size_t i = 0; i < queue->count; i++)
        count += queue->jobs[i].priority >= priority;
    return count;
}

int64_t queue_next_timed_boot(const struct queue *queue, const struct moment *now)
{
    int64_t wall = NEVER;
    for (size_t i = 0; i < queue->count; i++)
        if (!is_due(&queue->jobs[i], now))
            wall = earlier(wall, queue->jobs[i].at_wall);
    return boot_time_of(now, wall);
}

static bool is_older(const struct queued_job *job, const struct queued_job *other)
{
    return job->rank != other->rank ? job->rank < other->rank : job->id < other->id;
}

bool queue_goes_before(const struct queued_job *job, const struct queued_job *other)
{
    if (job->is_alert != other->is_alert)
        return job->is_alert;
    return job->priority != other->priority ? job->priority > other->priority
                                            : is_older(job, other);
}

static bool is_rival(const struct queued_job *job, const struct moment *now)
{
    return job->replaces && !job->is_alert && !job->refreshing && is_due(job, now) &&
           !has_expired(job, now);
}

void queue_sweep(struct queue *queue, const struct moment *now, job_ender *end, void *context)
{
    /* The newest rival of each priority or above: [0] of any kind, [1] with a picture. */
    struct queued_job newest[2][PRIORITY_HIGHEST + 1] = {0};
    for (size_t i = 0; i < queue->count; i++) {
        const struct queued_job *job = &queue->jobs[i];
        for (int kind = 0; is_rival(job, now) && kind <= (job->frame != 0); kind++)
            for (int priority = 0; priority <= job->priority; priority++)
                if (!newest[kind][priority].id || is_older(&newest[kind][priority], job))
                    newest[kind][priority] = *job;
    }

    size_t kept = 0;
    for (size_t i = 0; i < queue->count; i++) {
        const struct queued_job *job = &queue->jobs[i];
        /* A redraw brings no picture, so it never takes the place of one. */
        const struct queued_job *winner = &newest[job->frame != 0][job->priority];
        if (!job->refreshing && has_expired(job, now))
            end(context, job, JOB_EXPIRED);
        else if (is_rival(job, now) && is_older(job, winner))
            end(context, job, JOB_SUPERSEDED);
        else
            queue->jobs[kept++] = *job;
    }
    queue->count = kept;
}

int64_t hold_end_boot(const struct hold *hold, const struct moment *now)
{
    return earlier(hold->until_boot,
                   hold->ends_by_wall ? boot_time_of(now, hold->until_wall) : NEVER);
}

const struct queued_job *queue_pick(const struct queue *queue, const struct hold *hold,
                                    const struct moment *now, int64_t *wake_boot)
{
    const int64_t hold_end = hold_end_boot(hold, now);
    const bool holding = hold->given && now->boot < hold_end;
    const struct queued_job *best = NULL;
    for (size_t i = 0; i < queue->count; i++) {
        const struct queued_job *job = &queue->jobs[i];
        if (job->refreshing || has_expired(job, now))
            continue;
        if (job->expires_wall)
            *wake_boot = earlier(*wake_boot, boot_time_of(now, job->expires_wall));
        if (!is_due(job, now))
            *wake_boot = earlier(*wake_boot, boot_time_of(now, job->at_wall));
        else if (holding && !job->replaces && job->priority <= hold->priority)
            *wake_boot = earlier(*wake_boot, hold_end);
        else if (!best || queue_goes_before(job, best))
            best = job;
    }
    return best;
}
