/* Operations on jobs that exist. */
#include "display/operations.h"

#include "base/json.h"
#include "base/spelling.h"
#include "display/display.h"
#include "display/job_content.h"

#include <inttypes.h>
#include <string.h>

#define DEFAULT_PAGE 1000
#define LARGEST_PAGE 10000

static bool note_display(void *name, const struct job *job, struct problem *problem)
{
    (void)problem;
    text_copy(name, sizeof job->display, job->display);
    return true;
}

/* With its turn. NULL for an unknown job, or one whose display is no longer configured. */
static struct display *enter_display_of(struct sign *sign, int64_t id)
{
    char name[NAME_MAX_LENGTH + 1] = "";
    struct problem ignored;
    store_visit_job(sign->store, id, note_display, name, &ignored);
    return display_enter(sign, name, &ignored);
}

json_t *op_get_job(struct sign *sign, int64_t id, struct problem *problem)
{
    struct display *display = enter_display_of(sign, id);
    json_t *job = display_describe_job(sign, display, id, problem);
    if (display)
        display_leave(display);
    return job;
}

static bool cancel(struct display *display, const json_t *job, int64_t id, struct problem *problem)
{
    const char *state = json_member_text(job, "state", "");
    if (strcmp(state, job_state_names[JOB_QUEUED]) != 0)
        return problem_set(problem, PROBLEM_CONFLICT,
                           "job %" PRId64 " is %s; only a queued job can be cancelled", id, state);
    if (!display)
        return problem_set(problem, PROBLEM_CONFLICT,
                           "job %" PRId64 " waits for a display that is no longer configured", id);
    if (!display_save_change(display, id, JOB_CANCELLED, problem))
        return false;
    queue_remove(&display->situation.queue, id);
    display_settle(display);
    return true;
}

json_t *op_cancel_job(struct sign *sign, int64_t id, struct problem *problem)
{
    struct display *display = enter_display_of(sign, id);
    json_t *before = display_describe_job(sign, display, id, problem);
    json_t *job = before && cancel(display, before, id, problem)
                      ? display_describe_job(sign, display, id, problem)
                      : NULL;
    json_decref(before);
    if (display)
        display_leave(display);
    return job;
}

bool op_get_job_preview(struct sign *sign, int64_t id, struct buffer *png, struct problem *problem)
{
    struct kept_frame kept = {0};
    const bool ok =
        job_content_frame(sign, id, &kept, problem) && kept_frame_to_png(&kept, png, problem);
    kept_frame_free(&kept);
    return ok;
}

static bool set_filter(struct job_filter *filter, const char *name, const char *text,
                       struct problem *problem)
{
    static const char *const names[] = {"state", "limit", "before", NULL};
    const int state = text_choice(text, job_state_names);
    switch (text_choice(name, names)) {
    case 0:
        filter->state = state >= 0 ? job_state_names[state] : NULL;
        return state >= 0 ||
               spelling_unknown(problem, PROBLEM_MALFORMED, "state", text, job_state_names);
    case 1:
        return text_to_integer(text, 1, LARGEST_PAGE, &filter->limit) ||
               problem_set(problem, PROBLEM_MALFORMED, "limit must be a number from 1 to %d",
                           LARGEST_PAGE);
    case 2:
        return text_to_integer(text, 1, INT64_MAX, &filter->before) ||
               problem_set(problem, PROBLEM_MALFORMED, "before must be a job's id");
    default:
        return spelling_unknown(problem, PROBLEM_MALFORMED, "parameter", name, names);
    }
}

json_t *op_list_jobs(struct sign *sign, const char *name, const json_t *parameters,
                     struct problem *problem)
{
    struct job_filter filter = {.display = name, .before = INT64_MAX, .limit = DEFAULT_PAGE};
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)parameters, key, value)
        if (!set_filter(&filter, key, json_member_text(parameters, key, ""), problem))
            return NULL;
    struct display *display = display_enter(sign, name, problem);
    if (!display)
        return NULL;
    struct job_listing listing = {display, json_array()};
    const bool ok = store_visit_jobs(sign->store, &filter, job_listing_add, &listing, problem);
    display_leave(display);
    json_t *list = ok ? json_pack("{s:O}", "jobs", listing.jobs) : NULL;
    json_decref(listing.jobs);
    return list;
}
