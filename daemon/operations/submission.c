#include "operations/submission.h"

#include "compose/ready_made.h"
#include "config/viewer.h"
#include "operations/answers.h"
#include "operations/describe.h"
#include "operations/job_content.h"

#include <string.h>

static const struct {
    const char *name; /* NULL when the content's format tells */
    unsigned parameters;
} kinds[] = {
    [KIND_CONTENT] = {NULL, PARAMETERS_RENDERING},
    [KIND_REFRESH] = {"refresh", PARAMETERS_QUEUEING},
    [KIND_CLEAR] = {"clear", PARAMETERS_QUEUEING},
    [KIND_ALERT] = {JOB_KIND_ALERT, PARAMETERS_ALERT},
};

bool submission_check(const struct call *call, enum job_kind kind, struct problem *problem)
{
    struct job_request request;
    const bool ok = job_request_parse(&request, call->parameters, kinds[kind].parameters, problem);
    job_request_free(&request);
    return ok;
}

static void name_job(struct job_request *request, enum job_kind kind, const char *format)
{
    struct job *job = &request->job;
    text_copy(job->kind, sizeof job->kind,
              kinds[kind].name                ? kinds[kind].name
              : strcmp(format, "layout") == 0 ? "layout"
                                              : "picture");
    text_copy(job->format, sizeof job->format, format);
    /* A URL may hold a secret, and a job's number says nothing. */
    if (!job->label[0] && request->reference && request->origin != ORIGIN_URL &&
        request->origin != ORIGIN_JOB)
        text_copy(job->label, sizeof job->label,
                  request->origin == ORIGIN_PATTERN ? "test pattern" : request->reference);
}

static bool render(struct submission *submission, const struct call *call, enum job_kind kind,
                   struct problem *problem)
{
    struct job_request *request = &submission->request;
    struct rendering *rendering = &submission->rendering;
    struct target target = {0};
    bool ok = display_get_target(submission->display, &target, problem);
    if (ok && kinds[kind].parameters & PARAMETERS_CONTENT)
        ok = job_content_render(call->sign, &target, request, call->body, rendering, problem);
    else if (ok && kind == KIND_CLEAR)
        ok = compose_white(&target, rendering, problem);
    if (ok) {
        name_job(request, kind, rendering->format);
        viewer_shape(target.settings, request->job.shape, sizeof request->job.shape);
        rendering_add_warnings(rendering, &request->job.warnings);
    }
    target_free(&target);
    return ok;
}

bool submission_prepare(struct submission *submission, const struct call *call,
                        struct display *display, enum job_kind kind, struct problem *problem)
{
    struct job *wanted = &submission->request.job;
    if (!job_request_parse(&submission->request, call->parameters, kinds[kind].parameters, problem))
        return false;
    submission->display = display;
    wanted->entry.is_alert = kind == KIND_ALERT;
    if (wanted->entry.is_alert)
        wanted->entry.priority = PRIORITY_HIGHEST;
    return display_admit_job(display, wanted, &submission->job, problem) &&
           (submission->job.entry.id || render(submission, call, kind, problem));
}

bool submission_add(struct submission *submission, struct problem *problem)
{
    const struct kept_frame *frame = &submission->rendering.frame;
    return submission->job.entry.id ||
           display_add_job(submission->display, &submission->request.job,
                           frame->hash ? frame : NULL, &submission->job, problem);
}

void submission_free(struct submission *submission)
{
    job_request_free(&submission->request);
    rendering_free(&submission->rendering);
    job_free(&submission->job);
}

bool submit(const struct call *call, enum job_kind kind, struct result *result,
            struct problem *problem)
{
    struct submission submission = {0};
    struct display *display = call_display(call, problem);
    const bool ok = display && submission_prepare(&submission, call, display, kind, problem) &&
                    submission_add(&submission, problem) &&
                    result_set(result, describe_job(&submission.job));
    submission_free(&submission);
    return ok;
}
