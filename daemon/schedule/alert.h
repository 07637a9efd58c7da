/*
 * An alert is a job that goes before all others and then stands: it covers the display's content,
 * which is still there when the alert is cleared.
 */
#pragma once

#include "schedule/queue.h"

struct alert {
    /* The one last shown, for as long as it stands or is on the glass; else 0. */
    int64_t job;
    uint64_t frame;
    int64_t expires_wall; /* or 0 */
    bool stands;

    int64_t cleared_through; /* alerts in the queue with up to this id are void */
};

/* The one that stands, or is in the queue to do so. */
struct raised_alert {
    int64_t job; /* 0 for none */
    int64_t expires_wall;
};
struct raised_alert alert_raised(const struct alert *alert, const struct queue *queue);
/* Ends the one that stands, and voids those in the queue. */
void alert_clear(struct alert *alert, const struct queue *queue);
/* The job's picture is on the glass. */
void alert_shown(struct alert *alert, const struct queued_job *job);
/* Another picture is. */
void alert_replaced(struct alert *alert);
/* Ends one that has expired, and removes the void ones from the queue, reporting each. */
void alert_sweep(struct alert *alert, struct queue *queue, const struct moment *now, job_ender *end,
                 void *context);
