/* Operations that make a job or a preview. */
#include "display/operations.h"

#include "base/calendar.h"
#include "base/json.h"
#include "compose/ready_made.h"
#include "display/display.h"
#include "display/job_content.h"
#include "sources/status_json.h"

#include <inttypes.h>
#include <string.h>

static bool has_room(const struct display *display, struct problem *problem)
{
    const int64_t limit = display->config->limits.waiting_jobs;
    if ((int64_t)display->situation.queue.count < limit)
        return true;
    problem_set(problem, PROBLEM_TOO_MANY,
                "%" PRId64
                " jobs are waiting for this display, which is the limit; cancel some, or "
                "wait until they are shown",
                limit);
    problem->retry_after =
        (int)(earlier(display->settings->min_interval_ms, DAY_MS) / SECOND_MS) + 1;
    return false;
}

/* Sets `known` to the job that has the key, if there is one. */
static bool find_keyed(struct display *display, const struct job *job, json_t **known,
                       struct problem *problem)
{
    struct job_listing listing = {display, json_array()};
    const bool ok =
        !job->key[0] || store_visit_job_with_key(display->sign->store, display->name, job->key,
                                                 job_listing_add, &listing, problem);
    *known = json_incref(json_array_get(listing.jobs, 0));
    json_decref(listing.jobs);
    return ok;
}

/* True when the job may be added. Otherwise there is a problem, or `known` stands for it. */
static bool admit(struct display *display, const struct job *job, json_t **known,
                  struct problem *problem)
{
    return sign_is_accepting(display->sign, problem) && find_keyed(display, job, known, problem) &&
           !*known && has_room(display, problem);
}

static void warn_of_timing(const struct display *display, struct job *job)
{
    const struct queued_job *entry = &job->entry;
    char now[TIME_TEXT_SIZE];
    calendar_format_time(entry->created_wall, now);
    if (entry->expires_wall && entry->expires_wall <= entry->created_wall)
        warnings_add(&job->warnings, "expires has passed already: the sign's time is %s", now);
    if (display->situation.record.parked)
        warnings_add(&job->warnings,
                     "the display is parked, so the job waits until it is unparked");
}

static json_t *enqueue(struct display *display, struct job *job, const struct kept_frame *frame,
                       struct problem *problem)
{
    struct queue *queue = &display->situation.queue;
    job->entry.id = NEVER;
    job->entry.frame = frame ? frame->hash : 0;
    job->entry.created_wall = moment_now().wall;
    text_copy(job->display, sizeof job->display, display->name);
    warn_of_timing(display, job);

    /* It joins the queue first, because nothing may fail once it is on the disk. */
    if (!queue_add(queue, &job->entry)) {
        problem_no_memory(problem);
        return NULL;
    }
    if (!display_save(display, job, frame, problem)) {
        queue_remove(queue, NEVER);
        return NULL;
    }
    queue->jobs[queue->count - 1].id = job->entry.id;
    /* Someone is at work on the sign, so a pause after repeated faults starts over. */
    display->situation.record.failures = earlier(display->situation.record.failures, 1);
    display_settle(display);
    json_t *described = display_describe_job(display->sign, display, job->entry.id, problem);
    events_announce(&display->sign->events, "job", json_deep_copy(described));
    return described;
}

/* Adds a rendered job, unless things changed while it was rendered. */
static json_t *add_job(struct sign *sign, const struct target *target, struct job *job,
                       struct rendering *rendering, struct problem *problem)
{
    struct display *display = display_enter(sign, target->settings->name, problem);
    if (!display)
        return NULL;
    json_t *result = NULL;
    warnings_add_all(&job->warnings, &rendering->warnings);
    text_copy(job->format, sizeof job->format, rendering->format);
    viewer_shape(target->settings, job->shape, sizeof job->shape);
    if (strcmp(job->shape, display->notes.shape) != 0)
        problem_set(problem, PROBLEM_CONFLICT,
                    "the display's model has just changed; send it again");
    else if (admit(display, job, &result, problem))
        result = enqueue(display, job, rendering->frame.hash ? &rendering->frame : NULL, problem);
    display_leave(display);
    job_free(job);
    return result;
}

/* Holds the display's settings; with a `job`, only if that is worth rendering. */
static bool open_target(struct sign *sign, const char *name, const struct job *job,
                        struct target *target, json_t **known, struct problem *problem)
{
    struct display *display = display_enter(sign, name, problem);
    if (!display)
        return false;
    const bool ok = !job || admit(display, job, known, problem);
    if (ok)
        *target = target_new(display->config, display->settings);
    target->preview = !job;
    display_leave(display);
    return ok;
}

enum job_kind { KIND_CONTENT, KIND_REFRESH, KIND_CLEAR };

static void name_job(struct job_request *request, enum job_kind kind, const char *format)
{
    struct job *job = &request->job;
    text_copy(job->kind, sizeof job->kind,
              kind == KIND_REFRESH            ? "refresh"
              : kind == KIND_CLEAR            ? "clear"
              : strcmp(format, "layout") == 0 ? "layout"
                                              : "picture");
    /* A URL may hold a secret, and a job's number says nothing. */
    if (!job->label[0] && request->reference && request->origin != ORIGIN_URL &&
        request->origin != ORIGIN_JOB)
        text_copy(job->label, sizeof job->label,
                  request->origin == ORIGIN_PATTERN ? "test pattern" : request->reference);
}

static json_t *submit(struct sign *sign, const char *display, enum job_kind kind,
                      const struct spool *body, const json_t *parameters, struct problem *problem)
{
    struct job_request request;
    struct target target = {0};
    struct rendering rendering = {0};
    json_t *result = NULL;
    bool ok = job_request_parse(&request, parameters, kind == KIND_CONTENT, problem) &&
              open_target(sign, display, &request.job, &target, &result, problem);
    if (ok && kind == KIND_CONTENT)
        ok = job_content_render(sign, &target, &request, body, &rendering, problem);
    else if (ok && kind == KIND_CLEAR)
        ok = compose_white(&target, &rendering, problem);
    if (ok) {
        name_job(&request, kind, rendering.format);
        result = add_job(sign, &target, &request.job, &rendering, problem);
    }
    rendering_free(&rendering);
    target_free(&target);
    job_request_free(&request);
    return result;
}

json_t *op_submit(struct sign *sign, const char *display, const struct spool *body,
                  const json_t *parameters, struct problem *problem)
{
    return submit(sign, display, KIND_CONTENT, body, parameters, problem);
}

json_t *op_refresh(struct sign *sign, const char *display, const json_t *parameters,
                   struct problem *problem)
{
    return submit(sign, display, KIND_REFRESH, NULL, parameters, problem);
}

json_t *op_clear(struct sign *sign, const char *display, const json_t *parameters,
                 struct problem *problem)
{
    return submit(sign, display, KIND_CLEAR, NULL, parameters, problem);
}

bool op_check_job(struct sign *sign, const char *display, const json_t *parameters,
                  struct problem *problem)
{
    struct job_request request = {0};
    const bool ok = sign_find_display(sign, display, problem) &&
                    job_request_parse(&request, parameters, true, problem);
    job_request_free(&request);
    return ok;
}

json_t *op_preview(struct sign *sign, const char *display, const struct spool *body,
                   const json_t *parameters, struct buffer *png, struct problem *problem)
{
    struct job_request request;
    struct target target = {0};
    struct rendering rendering = {0};
    json_t *result = NULL;
    if (job_request_parse(&request, parameters, true, problem) &&
        open_target(sign, display, NULL, &target, NULL, problem) &&
        job_content_render(sign, &target, &request, body, &rendering, problem) &&
        kept_frame_to_png(&rendering.frame, png, problem)) {
        result = json_pack("{s:o, s:o, s:o}", "warnings", warnings_to_json(&rendering.warnings),
                           "data", rendering.data ? json_incref(rendering.data) : json_object(),
                           "sources", source_statuses_to_json(&rendering.sources));
        if (!result)
            problem_no_memory(problem);
    }
    rendering_free(&rendering);
    target_free(&target);
    job_request_free(&request);
    return result;
}
