/* Making a job, or a preview of one. */
#include "operations/functions.h"

#include "compose/ready_made.h"
#include "config/viewer.h"
#include "operations/answers.h"
#include "operations/describe.h"
#include "operations/job_content.h"
#include "sources/status_json.h"

#include <string.h>

bool check_job(const struct call *call, struct problem *problem)
{
    struct job_request request = {0};
    const bool ok = call_display(call, problem) &&
                    job_request_parse(&request, call->parameters, PARAMETERS_RENDERING, problem);
    job_request_free(&request);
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

static bool render_and_add(const struct call *call, struct display *display, enum job_kind kind,
                           struct job_request *request, struct job *added, struct problem *problem)
{
    struct target target = {0};
    struct rendering rendering = {0};
    bool ok = display_get_target(display, &target, problem);
    if (ok && kind == KIND_CONTENT)
        ok = job_content_render(call->sign, &target, request, call->body, &rendering, problem);
    else if (ok && kind == KIND_CLEAR)
        ok = compose_white(&target, &rendering, problem);
    if (ok) {
        struct job *job = &request->job;
        name_job(request, kind, rendering.format);
        text_copy(job->format, sizeof job->format, rendering.format);
        viewer_shape(target.settings, job->shape, sizeof job->shape);
        warnings_add_all(&job->warnings, &rendering.warnings);
        ok = display_add_job(display, job, rendering.frame.hash ? &rendering.frame : NULL, added,
                             problem);
    }
    rendering_free(&rendering);
    target_free(&target);
    return ok;
}

/* A job that would be refused, or whose key is known, is not worth rendering. */
static bool submit(const struct call *call, enum job_kind kind, struct result *result,
                   struct problem *problem)
{
    struct job_request request;
    struct job job = {0};
    struct display *display =
        job_request_parse(&request, call->parameters,
                          kind == KIND_CONTENT ? PARAMETERS_RENDERING : PARAMETERS_QUEUEING,
                          problem)
            ? call_display(call, problem)
            : NULL;
    const bool ok =
        display && display_admit_job(display, &request.job, &job, problem) &&
        (job.entry.id || render_and_add(call, display, kind, &request, &job, problem)) &&
        result_set(result, describe_job(&job));
    job_free(&job);
    job_request_free(&request);
    return ok;
}

bool run_submit_job(const struct call *call, struct result *result, struct problem *problem)
{
    return submit(call, KIND_CONTENT, result, problem);
}

bool run_refresh(const struct call *call, struct result *result, struct problem *problem)
{
    return submit(call, KIND_REFRESH, result, problem);
}

bool run_clear(const struct call *call, struct result *result, struct problem *problem)
{
    return submit(call, KIND_CLEAR, result, problem);
}

static json_t *describe_preview(const struct rendering *rendering)
{
    return json_pack("{s:o, s:o, s:o}", "warnings", warnings_to_json(&rendering->warnings), "data",
                     rendering->data ? json_incref(rendering->data) : json_object(), "sources",
                     source_statuses_to_json(&rendering->sources));
}

bool run_preview_job(const struct call *call, struct result *result, struct problem *problem)
{
    struct job_request request;
    struct target target = {0};
    struct rendering rendering = {0};
    struct display *display =
        job_request_parse(&request, call->parameters, PARAMETERS_RENDERING, problem)
            ? call_display(call, problem)
            : NULL;
    bool ok = display && display_get_target(display, &target, problem);
    target.reuse_ms = PREVIEW_REUSE_MS;
    ok = ok && job_content_render(call->sign, &target, &request, call->body, &rendering, problem) &&
         kept_frame_to_png(&rendering.frame, &result->png, problem) &&
         result_set(result, describe_preview(&rendering));
    rendering_free(&rendering);
    target_free(&target);
    job_request_free(&request);
    return ok;
}
