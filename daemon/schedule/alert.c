#include "schedule/alert.h"

struct raised_alert alert_raised(const struct alert *alert, const struct queue *queue)
{
    for (size_t i = 0; i < queue->count; i++)
        if (queue->jobs[i].is_alert && queue->jobs[i].id > alert->cleared_through)
            return (struct raised_alert){queue->jobs[i].id, queue->jobs[i].expires_wall};
    return alert->stands ? (struct raised_alert){alert->job, alert->expires_wall}
                         : (struct raised_alert){0};
}

void alert_clear(struct alert *alert, const struct queue *queue)
{
    alert->stands = false;
    for (size_t i = 0; i < queue->count; i++)
        if (queue->jobs[i].is_alert)
            alert->cleared_through = later(alert->cleared_through, queue->jobs[i].id);
}

void alert_shown(struct alert *alert, const struct queued_job *job)
{
    alert->job = job->id;
    alert->frame = job->frame;
    alert->expires_wall = job->expires_wall;
    alert->stands = job->id > alert->cleared_through;
}

void alert_replaced(struct alert *alert)
{
    if (!alert->stands)
        *alert = (struct alert){.cleared_through = alert->cleared_through};
}

void alert_sweep(struct alert *alert, struct queue *queue, const struct moment *now, job_ender *end,
                 void *context)
{
    alert->stands &= !alert->expires_wall || now->wall < alert->expires_wall;
    bool some_remain = false;
    for (size_t i = queue->count; i-- > 0;) {
        const struct queued_job *job = &queue->jobs[i];
        if (!job->is_alert || job->id > alert->cleared_through)
            continue;
        some_remain |= job->refreshing;
        if (job->refreshing)
            continue;
        end(context, job, alert_raised(alert, queue).job ? JOB_SUPERSEDED : JOB_CANCELLED);
        queue_remove(queue, job->id);
    }
    /* Ids may start again from 1 in a database that was salvaged. */
    if (!some_remain)
        alert->cleared_through = 0;
}
