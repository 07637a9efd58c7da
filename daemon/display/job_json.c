/* A job as the fronts show it. */
#include "display/display.h"

#include "base/json.h"

#include <inttypes.h>

static int64_t expected_wall(const struct display *display, const struct job *job)
{
    if (job->state == JOB_REFRESHING || job->state == JOB_SHOWN)
        return job->started_wall ? job->started_wall : job->finished_wall;
    if (job->state != JOB_QUEUED || !display || !display->enabled)
        return 0;
    struct moment now = {0};
    clock_both_ms(&now.boot, &now.wall);
    const int64_t boot = forecast_job_boot(&display->situation, display->plan, display->plan_count,
                                           job->entry.id, &now);
    return boot < NEVER ? wall_time_of(&now, later(boot, now.boot)) : 0;
}

bool job_listing_add(void *context, const struct job *stored, struct problem *problem)
{
    const struct job_listing *listing = context;
    const struct display *display = listing->display;
    struct job job = *stored;
    for (size_t i = display ? display->saved_count : 0; display && i < display->change_count; i++)
        if (display->changes[i].id == job.entry.id)
            job_apply_change(&job, &display->changes[i]);
    /* Every waiting job is held up by a fault, not only the one that met it. */
    if (job.state == JOB_QUEUED && display && display->fault[0])
        text_copy(job.error, sizeof job.error, display->fault);

    const struct queued_job *entry = &job.entry;
    json_t *described = json_pack(
        "{s:I, s:s, s:s, s:s, s:o, s:o, s:o, s:s, s:i, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:I, "
        "s:b, "
        "s:o, s:o}",
        "id", (json_int_t)entry->id, "display", job.display, "state", job_state_names[job.state],
        "kind", job.kind, "format", json_text_or_null(job.format), "label",
        json_text_or_null(job.label), "key", json_text_or_null(job.key), "mode",
        entry->replaces ? "replace" : "queue", "priority", entry->priority, "created_at",
        json_time_or_null(entry->created_wall), "at", json_time_or_null(entry->at_wall), "expires",
        json_time_or_null(entry->expires_wall), "hold",
        entry->hold_ms >= 0 ? json_seconds(entry->hold_ms) : json_null(), "expected_at",
        json_time_or_null(expected_wall(display, &job)), "started_at",
        json_time_or_null(job.started_wall), "finished_at", json_time_or_null(job.finished_wall),
        "attempts", (json_int_t)job.attempts, "has_preview", entry->frame != 0, "error",
        json_text_or_null(job.error), "warnings", warnings_to_json(&job.warnings));
    return json_array_append_new(listing->jobs, described) == 0 || problem_no_memory(problem);
}

json_t *display_describe_job(struct sign *sign, const struct display *display, int64_t id,
                             struct problem *problem)
{
    struct job_listing listing = {display, json_array()};
    json_t *job = NULL;
    if (store_visit_job(sign->store, id, job_listing_add, &listing, problem)) {
        job = json_incref(json_array_get(listing.jobs, 0));
        if (!job)
            problem_set(problem, PROBLEM_NOT_FOUND,
                        "there is no job %" PRId64 "; old jobs are forgotten in time", id);
    }
    json_decref(listing.jobs);
    return job;
}
