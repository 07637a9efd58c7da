/* The part of display.h and displays.h that is about jobs. */
#include "display/private.h"

#include "base/calendar.h"

#include <inttypes.h>
#include <string.h>

bool display_get_target(struct display *display, struct target *target, struct problem *problem)
{
    if (!display_enter(display, problem))
        return false;
    *target = target_new(display->config, display->settings);
    display_leave(display);
    return true;
}

/* Lower jobs do not count against it, and none is dropped for it, as each was acknowledged. */
static bool has_room(const struct display *display, const struct queued_job *job,
                     struct problem *problem)
{
    const int64_t limit = display->config->limits.waiting_jobs;
    const struct queue *queue = &keeper_state(display->keeper)->situation.queue;
    if (job->is_alert || (int64_t)queue_count_from(queue, job->priority) < limit)
        return true;
    problem_set(problem, PROBLEM_TOO_MANY,
                "%" PRId64 " jobs are waiting for this display at this priority or a higher one, "
                "which is the limit; cancel some, or wait until they are shown",
                limit);
    problem->retry_after =
        (int)(earlier(display->settings->min_interval_ms, DAY_MS) / SECOND_MS) + 1;
    return false;
}

static bool admit(const struct display *display, const struct job *job, struct job *known,
                  struct problem *problem)
{
    if (display->common->stopping)
        return problem_stopping(problem);
    if (job->key[0] && !store_visit_job_with_key(display->common->services.store, display->name,
                                                 job->key, job_copy, known, problem))
        return false;
    if (!known->entry.id)
        return has_room(display, &job->entry, problem);
    display_amend_job(display, known);
    return true;
}

bool display_admit_job(struct display *display, const struct job *job, struct job *known,
                       struct problem *problem)
{
    *known = (struct job){0};
    if (!display_enter(display, problem))
        return false;
    const bool ok = admit(display, job, known, problem);
    display_leave(display);
    return ok;
}

static void warn_if_expired(struct job *job)
{
    const struct queued_job *entry = &job->entry;
    char now[TIME_TEXT_SIZE];
    calendar_format_time(entry->created_wall, now);
    if (entry->expires_wall && entry->expires_wall <= entry->created_wall)
        warnings_add(&job->warnings, "expires has passed already: the sign's time is %s", now);
}

static bool enqueue(struct display *display, struct job *job, const struct kept_frame *frame,
                    struct job *added, struct problem *problem)
{
    const struct display_services *services = &display->common->services;
    job->entry.frame = frame ? frame->hash : 0;
    job->entry.created_wall = moment_now().wall;
    text_copy(job->display, sizeof job->display, display->name);
    warn_if_expired(job);
    if (!keeper_add_job(display->keeper, job, frame, problem))
        return false;
    display_settle(display);
    if (!display_read_job(display, job->entry.id, added, problem))
        return false;
    event_hub_announce(services->events, &(struct event){EVENT_JOB, .job = added});
    return true;
}

bool display_add_job(struct display *display, struct job *job, const struct kept_frame *frame,
                     struct job *added, struct problem *problem)
{
    *added = (struct job){0};
    if (!display_enter(display, problem))
        return false;
    const bool ok = (strcmp(job->shape, keeper_state(display->keeper)->notes.shape) == 0 ||
                     problem_set(problem, PROBLEM_CONFLICT,
                                 "the display's model has just changed; send it again")) &&
                    admit(display, job, added, problem) &&
                    (added->entry.id || enqueue(display, job, frame, added, problem));
    display_leave(display);
    return ok;
}

struct amending_visit {
    const struct display *display;
    job_visitor *visit;
    void *context;
};

static bool amend_and_visit(void *context, const struct job *stored, struct problem *problem)
{
    const struct amending_visit *visit = context;
    struct job job;
    bool ok = job_copy(&job, stored, problem);
    display_amend_job(visit->display, &job);
    ok = ok && visit->visit(visit->context, &job, problem);
    job_free(&job);
    return ok;
}

bool display_visit_jobs(struct display *display, const struct job_filter *filter,
                        job_visitor *visit, void *context, struct problem *problem)
{
    if (!display_enter(display, problem))
        return false;
    const bool ok = store_visit_jobs(display->common->services.store, filter, amend_and_visit,
                                     &(struct amending_visit){display, visit, context}, problem);
    display_leave(display);
    return ok;
}

/* Reads the job again, as it may have changed before the lock was had. */
static bool reread(const struct display *display, struct job *job, struct problem *problem)
{
    const int64_t id = job->entry.id;
    job_free(job);
    return display_read_job(display, id, job, problem);
}

static bool check_queued(const struct job *job, struct problem *problem)
{
    return job->state == JOB_QUEUED ||
           problem_set(problem, PROBLEM_CONFLICT,
                       "job %" PRId64 " is %s; only a queued job can be cancelled", job->entry.id,
                       job_state_names[job->state]);
}

static bool cancel(struct display *display, struct job *job, struct problem *problem)
{
    if (!check_queued(job, problem) || !keeper_cancel_job(display->keeper, job->entry.id, problem))
        return false;
    display_settle(display);
    return reread(display, job, problem);
}

static bool reach_job(struct displays *displays, int64_t id, bool cancels, struct job *job,
                      struct problem *problem)
{
    if (!store_get_job(displays_services(displays)->store, id, job, problem))
        return false;
    struct display *display = displays_find(displays, job->display);
    if (!display || !display_enter(display, problem)) {
        display_amend_job(NULL, job);
        return !cancels ||
               (check_queued(job, problem) &&
                problem_set(problem, PROBLEM_CONFLICT,
                            "job %" PRId64 " waits for a display that is no longer configured",
                            id));
    }
    const bool ok = reread(display, job, problem) && (!cancels || cancel(display, job, problem));
    display_leave(display);
    return ok;
}

bool displays_get_job(struct displays *displays, int64_t id, struct job *job,
                      struct problem *problem)
{
    return reach_job(displays, id, false, job, problem);
}

bool displays_cancel_job(struct displays *displays, int64_t id, struct job *job,
                         struct problem *problem)
{
    return reach_job(displays, id, true, job, problem);
}
