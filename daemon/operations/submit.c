/* Making a job, or a preview of one. */
#include "operations/functions.h"

#include "operations/answers.h"
#include "operations/job_content.h"
#include "operations/submission.h"
#include "sources/status_json.h"

bool check_job(const struct call *call, struct problem *problem)
{
    return call_display(call, problem) && submission_check(call, KIND_CONTENT, problem);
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
    struct warnings warnings = {0};
    rendering_add_warnings(rendering, &warnings);
    json_t *preview = json_pack("{s:o, s:o, s:o}", "warnings", warnings_to_json(&warnings), "data",
                                rendering->data ? json_incref(rendering->data) : json_object(),
                                "sources", source_statuses_to_json(&rendering->sources));
    warnings_free(&warnings);
    return preview;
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
