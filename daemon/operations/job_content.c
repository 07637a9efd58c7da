#include "operations/job_content.h"

#include "base/spelling.h"
#include "compose/ready_made.h"
#include "library/builtin_layouts.h"
#include "operations/sign_parts.h"

#include <inttypes.h>

static bool note_frame(void *hash, const struct job *job, struct problem *problem)
{
    (void)problem;
    *(uint64_t *)hash = job->entry.frame;
    return true;
}

bool job_content_frame(struct sign *sign, int64_t id, struct kept_frame *kept,
                       struct problem *problem)
{
    uint64_t hash = 0;
    return store_visit_job(sign->store, id, note_frame, &hash, problem) &&
           (hash || problem_set(problem, PROBLEM_NOT_FOUND,
                                "no picture is kept for job %" PRId64
                                "; only recent jobs keep theirs (history_frames in [limits])",
                                id)) &&
           store_get_frame(sign->store, hash, kept, problem);
}

bool kept_frame_to_png(const struct kept_frame *kept, struct buffer *png, struct problem *problem)
{
    struct frame frame = {0};
    const bool ok = kept_frame_unpack(kept, &frame, problem) &&
                    frame_to_png(&frame, &kept->palette, png, problem);
    frame_free(&frame);
    return ok;
}

static bool render_again(struct sign *sign, const struct target *target,
                         const struct job_request *request, struct rendering *rendering,
                         struct problem *problem)
{
    int64_t id;
    if (!text_to_integer(request->reference, 1, INT64_MAX, &id))
        return problem_set(problem, PROBLEM_MALFORMED, "job: \"%.40s\" is not a job's id",
                           request->reference);
    struct kept_frame old = {0};
    const bool ok =
        job_content_frame(sign, id, &old, problem) &&
        compose_again(sign->composer, target, &old, request->options, rendering, problem);
    kept_frame_free(&old);
    return ok;
}

/* Takes the reference to `layout`. */
static bool content_of_builtin(json_t *layout, struct content *content, struct problem *problem)
{
    const bool ok =
        layout ? content_of_layout(layout, content, problem) : problem_no_memory(problem);
    json_decref(layout);
    return ok;
}

/* `file` is the body, or what the URL gave. */
static bool find_content(struct library *library, const struct target *target,
                         const struct job_request *request, const struct spool *file,
                         struct content *content, struct problem *problem)
{
    static const char *const patterns[] = {"test", NULL};
    const char *reference = request->reference;
    switch (request->origin) {
    case ORIGIN_ASSET:
        return content_of_asset(library, reference, content, problem);
    case ORIGIN_DASHBOARD:
        return content_of_dashboard(library, reference, content, problem);
    case ORIGIN_TEXT:
        return content_of_builtin(message_layout(reference), content, problem);
    case ORIGIN_PATTERN:
        if (text_choice(reference, patterns) < 0)
            return spelling_unknown(problem, PROBLEM_MALFORMED, "pattern", reference, patterns);
        return content_of_builtin(test_pattern_layout(target->settings), content, problem);
    default:
        return content_of_file(library, file, content, problem);
    }
}

static bool check_body(const struct job_request *request, const struct spool *body,
                       struct problem *problem)
{
    if (body->size > 0 && request->origin != ORIGIN_BODY)
        return problem_set(
            problem, PROBLEM_MALFORMED,
            "there is a body as well as a parameter that names the content; send one");
    if (body->size == 0 && request->origin == ORIGIN_BODY)
        return problem_set(
            problem, PROBLEM_MALFORMED,
            "the body is empty; send a picture or a layout (with curl: --data-binary "
            "@FILE), or give one of url, asset, dashboard, job, text and pattern");
    return true;
}

bool job_content_render(struct sign *sign, const struct target *target,
                        const struct job_request *request, const struct spool *body,
                        struct rendering *rendering, struct problem *problem)
{
    const bool is_url = request->origin == ORIGIN_URL;
    struct spool download = SPOOL_EMPTY;
    if (!check_body(request, body, problem) ||
        (is_url &&
         !sources_fetch_url(sign->sources, request->reference, false, &download, problem)))
        return false;
    if (request->origin == ORIGIN_JOB)
        return render_again(sign, target, request, rendering, problem);

    struct content content = CONTENT_EMPTY;
    const bool ok =
        find_content(sign->library, target, request, is_url ? &download : body, &content,
                     problem) &&
        compose_content(sign->composer, target, &content, request->options, rendering, problem);
    content_free(&content);
    spool_close(&download);
    return ok || (is_url && problem_prefix(problem, "the file at that url"));
}
