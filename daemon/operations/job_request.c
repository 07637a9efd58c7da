#include "operations/job_request.h"

#include "base/calendar.h"
#include "base/json.h"
#include "base/render_options.h"
#include "base/spelling.h"

#include <string.h>

enum timing {
    PARAMETER_MODE,
    PARAMETER_PRIORITY,
    PARAMETER_AT,
    PARAMETER_EXPIRES,
    PARAMETER_HOLD,
    PARAMETER_KEY,
    PARAMETER_LABEL
};

static const char *const timing_names[] = {"mode", "priority", "at",    "expires",
                                           "hold", "key",      "label", NULL};
/* In the order of enum origin, after ORIGIN_BODY. */
static const char *const origin_names[] = {"url",  "asset",   "dashboard", "job",
                                           "text", "pattern", NULL};

static bool set_time(int64_t *wall, const char *text, struct problem *problem)
{
    const bool ok = calendar_parse_time(text, wall, problem);
    /* 0 stands for "not given". */
    *wall = later(*wall, 1);
    return ok;
}

static bool set_text(char to[JOB_TEXT_SIZE], const char *text, struct problem *problem)
{
    return text_copy(to, JOB_TEXT_SIZE, text) ||
           problem_set(problem, PROBLEM_MALFORMED, "it is longer than %d bytes", JOB_TEXT_SIZE - 1);
}

static bool set_timing(struct job *job, enum timing parameter, const char *text,
                       struct problem *problem)
{
    static const char *const modes[] = {"queue", "replace", NULL};
    switch (parameter) {
    case PARAMETER_MODE:
        job->entry.replaces = text_choice(text, modes) == 1;
        return text_choice(text, modes) >= 0 ||
               spelling_unknown(problem, PROBLEM_MALFORMED, "value", text, modes);
    case PARAMETER_PRIORITY:
        return priority_parse(text, &job->entry.priority, problem);
    case PARAMETER_AT:
        return set_time(&job->entry.at_wall, text, problem);
    case PARAMETER_EXPIRES:
        return set_time(&job->entry.expires_wall, text, problem);
    case PARAMETER_HOLD:
        return calendar_parse_duration(text, &job->entry.hold_ms, problem);
    case PARAMETER_KEY:
        return set_text(job->key, text, problem);
    case PARAMETER_LABEL:
        text_copy(job->label, sizeof job->label, text);
        break;
    }
    return true;
}

static bool set_origin(struct job_request *request, int index, const json_t *value,
                       struct problem *problem)
{
    if (request->origin != ORIGIN_BODY)
        return problem_set(problem, PROBLEM_MALFORMED, "give only one of %s and %s",
                           origin_names[request->origin - 1], origin_names[index]);
    request->origin = (enum origin)(index + 1);
    request->reference = json_scalar_text(value, request->scratch);
    return request->reference[0] || problem_set(problem, PROBLEM_MALFORMED,
                                                "the parameter %s is empty", origin_names[index]);
}

static bool set_parameter(struct job_request *request, const char *name, const json_t *value,
                          const char *const *names, struct problem *problem)
{
    char scratch[32];
    const char *text = json_scalar_text(value, scratch);
    const int timing = text_choice(name, timing_names), origin = text_choice(name, origin_names);
    const int option = text_choice(name, render_option_names);
    if (text_choice(name, names) < 0)
        return spelling_unknown(problem, PROBLEM_MALFORMED, "parameter", name, names);
    /* That leaves "wait", which a front takes out if it can honour it. */
    if (timing < 0 && origin < 0 && option < 0)
        return problem_set(problem, PROBLEM_MALFORMED, "%s: it has no meaning here", name);
    if (!text)
        return problem_set(problem, PROBLEM_MALFORMED, "%s must be text or a number", name);
    if (timing >= 0)
        return set_timing(&request->job, (enum timing)timing, text, problem) ||
               problem_prefix(problem, "%s", timing_names[timing]);
    if (origin >= 0)
        return set_origin(request, origin, value, problem);

    struct render_options options = render_options_default();
    return render_options_set(&options, name, text, problem) &&
           (json_object_set_new(request->options, render_option_names[option], json_string(text)) ==
                0 ||
            problem_no_memory(problem));
}

bool job_request_parse(struct job_request *request, const json_t *parameters, unsigned groups,
                       struct problem *problem)
{
    *request = (struct job_request){
        .job.entry = {.replaces = true, .priority = PRIORITY_DEFAULT, .hold_ms = -1},
        .options = json_object()};
    const char *names[PARAMETER_NAMES_MAX], *name;
    json_t *value;
    parameter_names(groups, names);
    json_object_foreach ((json_t *)parameters, name, value)
        if (!set_parameter(request, name, value, names, problem))
            return false;

    const struct queued_job *entry = &request->job.entry;
    if (entry->expires_wall && entry->expires_wall <= entry->at_wall)
        return problem_set(problem, PROBLEM_MALFORMED,
                           "expires is not later than at, so the job could never be shown");
    return true;
}

void job_request_free(struct job_request *request)
{
    job_free(&request->job);
    json_decref(request->options);
    request->options = NULL;
}
