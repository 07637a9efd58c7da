/* Following and cancelling jobs. */
#include "operations/functions.h"

#include "base/json.h"
#include "base/spelling.h"
#include "operations/answers.h"
#include "operations/describe.h"
#include "operations/job_content.h"

#include <string.h>

#define KEY_PREFIX "key="
#define DEFAULT_PAGE 1000
#define LARGEST_PAGE 10000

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

static bool add_job(void *jobs, const struct job *job, struct problem *problem)
{
    return json_array_append_new(jobs, describe_job(job)) == 0 || problem_no_memory(problem);
}

bool run_list_jobs(const struct call *call, struct result *result, struct problem *problem)
{
    struct job_filter filter = {.display = call->name, .before = INT64_MAX, .limit = DEFAULT_PAGE};
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)call->parameters, key, value)
        if (!set_filter(&filter, key, json_member_text(call->parameters, key, ""), problem))
            return false;
    struct display *display = call_display(call, problem);
    return display && result_set(result, json_pack("{s:[]}", "jobs")) &&
           display_visit_jobs(display, &filter, add_job, json_object_get(result->document, "jobs"),
                              problem);
}

bool run_get_job(const struct call *call, struct result *result, struct problem *problem)
{
    struct job job;
    const bool ok = displays_get_job(call->sign->displays, call->id, &job, problem) &&
                    result_set(result, describe_job(&job));
    job_free(&job);
    return ok;
}

bool run_cancel_job(const struct call *call, struct result *result, struct problem *problem)
{
    struct job job;
    const bool ok = displays_cancel_job(call->sign->displays, call->id, &job, problem) &&
                    result_set(result, describe_job(&job));
    job_free(&job);
    return ok;
}

/* A group's signs each have their own ids, but can share a key. */
static bool find_named_job(const struct call *call, struct job *job, struct problem *problem)
{
    const char *text = json_member_text(call->parameters, "job", "");
    int64_t id = 0;
    const bool is_key = strncmp(text, KEY_PREFIX, strlen(KEY_PREFIX)) == 0;
    if (!is_key && !text_to_integer(text, 1, INT64_MAX, &id))
        return problem_set(problem, PROBLEM_MALFORMED,
                           "\"%.40s\" names no job; give its id, or " KEY_PREFIX "KEY", text);
    struct store *store = call->sign->store;
    return (is_key ? store_visit_job_with_key(store, call->name, text + strlen(KEY_PREFIX),
                                              job_copy, job, problem)
                   : store_visit_job(store, id, job_copy, job, problem)) &&
           (strcmp(job->display, call->name) == 0 ||
            problem_set(problem, PROBLEM_NOT_FOUND, "the display \"%s\" has no job %.200s",
                        call->name, text));
}

bool run_cancel(const struct call *call, struct result *result, struct problem *problem)
{
    struct job job = {0};
    const bool found = find_named_job(call, &job, problem);
    job_free(&job);
    return found &&
           run_cancel_job(&(struct call){.sign = call->sign, .id = job.entry.id}, result, problem);
}

bool run_get_job_preview(const struct call *call, struct result *result, struct problem *problem)
{
    struct kept_frame kept = {0};
    const bool ok = job_content_frame(call->sign, call->id, &kept, problem) &&
                    kept_frame_to_png(&kept, &result->png, problem);
    kept_frame_free(&kept);
    return ok;
}
