/* Raising and clearing alerts, on one display or on all. */
#include "operations/functions.h"

#include "operations/answers.h"
#include "operations/describe.h"
#include "operations/submission.h"

#include <stdlib.h>

bool check_sign_alert(const struct call *call, struct problem *problem)
{
    return submission_check(call, KIND_ALERT, problem);
}

bool check_alert(const struct call *call, struct problem *problem)
{
    return call_display(call, problem) && check_sign_alert(call, problem);
}

bool run_get_alert(const struct call *call, struct result *result, struct problem *problem)
{
    struct display *display = call_display(call, problem);
    if (!display)
        return false;
    struct display_status status;
    display_get_status(display, &status);
    const struct call job = {.sign = call->sign, .id = status.facts.alert.job};
    status_free(&status);
    return job.id ? run_get_job(&job, result, problem)
                  : problem_set(problem, PROBLEM_NOT_FOUND, "the display \"%s\" has no alert",
                                call->name);
}

bool run_put_alert(const struct call *call, struct result *result, struct problem *problem)
{
    return submit(call, KIND_ALERT, result, problem);
}

bool run_clear_alert(const struct call *call, struct result *result, struct problem *problem)
{
    struct display *display = call_display(call, problem);
    return display && display_clear_alert(display, problem) && answer_status(display, result);
}

/* All are drawn first, so that content which one display refuses reaches none. */
static bool raise_on_all(const struct call *call, const struct config *config,
                         struct submission *submissions, json_t *jobs, struct problem *problem)
{
    for (size_t i = 0; i < config->display_count; i++) {
        struct call own = *call;
        own.name = config->displays[i].name;
        struct display *display = call_display(&own, problem);
        if (!display || !submission_prepare(&submissions[i], &own, display, KIND_ALERT, problem))
            return problem_prefix(problem, "display %s", own.name);
    }
    for (size_t i = 0; i < config->display_count; i++) {
        if (!submission_add(&submissions[i], problem))
            return problem_prefix(problem, "%zu of the displays have the alert, but not %s", i,
                                  config->displays[i].name);
        json_array_append_new(jobs, describe_job(&submissions[i].job));
    }
    return true;
}

bool run_put_sign_alert(const struct call *call, struct result *result, struct problem *problem)
{
    const struct config *config = sign_config(call->sign);
    struct submission *submissions = calloc(config->display_count + 1, sizeof *submissions);
    const bool ok =
        submissions && result_set(result, json_pack("{s:[]}", "jobs")) &&
        raise_on_all(call, config, submissions, json_object_get(result->document, "jobs"), problem);
    for (size_t i = 0; submissions && i < config->display_count; i++)
        submission_free(&submissions[i]);
    free(submissions);
    config_release(config);
    return ok;
}

bool run_clear_sign_alert(const struct call *call, struct result *result, struct problem *problem)
{
    (void)result;
    const struct config *config = sign_config(call->sign);
    bool ok = true;
    for (size_t i = 0; i < config->display_count; i++) {
        struct display *display = displays_find(call->sign->displays, config->displays[i].name);
        if (display && !display_clear_alert(display, problem))
            ok = problem_prefix(problem, "the alert stays on %s", config->displays[i].name);
    }
    config_release(config);
    return ok;
}
