/* A display's waiting jobs, and the order they take. */
#pragma once

#include "base/clock.h"
#include "base/problem.h"
#include "schedule/moment.h"

#include <stddef.h>

#define PRIORITY_DEFAULT 5
#define PRIORITY_HIGHEST 9
#define HOLD_DEFAULT_MS (15 * MINUTE_MS)

/* Of a job or a playlist's item. A mistake is a 400. */
bool priority_parse(const char *text, int *priority, struct problem *problem);

enum job_state {
    JOB_QUEUED,
    JOB_REFRESHING,
    JOB_SHOWN,
    JOB_SUPERSEDED,
    JOB_EXPIRED,
    JOB_CANCELLED,
    JOB_FAILED
};
/* NULL-terminated. */
extern const char *const job_state_names[];

struct queued_job {
    int64_t id;
    uint64_t frame; /* its picture's hash; 0 redraws whatever the display holds */
    bool replaces;  /* mode=replace */
    int priority;
    bool is_alert;
    int64_t created_wall;
    int64_t at_wall, expires_wall; /* 0 when not given */
    int64_t hold_ms;               /* -1 when not given */
    int64_t rank;                  /* its place in time; set by queue_add */
    bool refreshing;
};

static inline bool job_is_scheduled(const struct queued_job *job)
{
    return job->at_wall > job->created_wall;
}

struct queue {
    struct queued_job *jobs; /* in order of arrival */
    size_t count;
};

/* The job on the glass keeps others off until then. */
struct hold {
    int64_t until_boot;
    int64_t until_wall, length_ms; /* for carrying it over a reboot */
    bool ends_by_wall;             /* it was carried over, on a clock that may yet be set */
    bool given;                    /* it keeps queue jobs off as well as the playlist */
    int64_t priority;
};

typedef void job_ender(void *context, const struct queued_job *job, enum job_state state);

bool queue_add(struct queue *queue, const struct queued_job *job);
/* NULL when it is not there. Valid until the queue changes. */
struct queued_job *queue_find(const struct queue *queue, int64_t id);
void queue_remove(struct queue *queue, int64_t id);
bool queue_copy(struct queue *copy, const struct queue *queue);
void queue_free(struct queue *queue);

/* Removes the jobs that have expired or been superseded, reporting each. */
void queue_sweep(struct queue *queue, const struct moment *now, job_ender *end, void *context);
/* The job to show now, or NULL. Lowers `wake_boot` to when the answer, or a sweep's, may change. */
const struct queued_job *queue_pick(const struct queue *queue, const struct hold *hold,
                                    const struct moment *now, int64_t *wake_boot);
/* How many have this priority or a higher one. */
size_t queue_count_from(const struct queue *queue, int priority);
/* When the next job that waits for its time falls due, or NEVER. */
int64_t queue_next_timed_boot(const struct queue *queue, const struct moment *now);
/* Whether `job` is shown before `other` when both are due. */
bool queue_goes_before(const struct queued_job *job, const struct queued_job *other);

int64_t hold_end_boot(const struct hold *hold, const struct moment *now);
