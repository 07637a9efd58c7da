#include "display/job_content.h"

#include "base/spelling.h"
#include "display/sign_private.h"
#include "library/builtin_layouts.h"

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

/* The old frame itself when it suits this display; otherwise it is rendered like any picture. */
static bool render_again(const struct canvas *canvas, const struct job_request *request,
                         struct rendering *rendering, struct problem *problem)
{
    int64_t id;
    if (!text_to_integer(request->reference, 1, INT64_MAX, &id))
        return problem_set(problem, PROBLEM_MALFORMED, "job: \"%.40s\" is not a job's id",
                           request->reference);
    int width, height;
    viewer_size(canvas->settings, &width, &height);
    struct kept_frame old = {0};
    struct frame frame = {0};
    struct buffer png = {0};
    struct spool input = SPOOL_EMPTY;
    bool ok = job_content_frame(canvas->sign, id, &old, problem) &&
              kept_frame_unpack(&old, &frame, problem);
    if (ok && json_object_size(request->options) == 0 && frame.width == width &&
        frame.height == height && frame_hash(&frame, &canvas->settings->palette) == old.hash)
        ok = kept_frame_pack(&rendering->frame, &frame, &canvas->settings->palette,
                             canvas->settings->rotate, problem);
    else if (ok)
        ok = frame_to_png(&frame, &old.palette, &png, problem) &&
             spool_append(&input, png.data, png.size, problem) &&
             render_input(canvas, &input, request->options, rendering, problem);
    spool_close(&input);
    buffer_free(&png);
    frame_free(&frame);
    kept_frame_free(&old);
    return ok;
}

static bool render_url(const struct canvas *canvas, const struct job_request *request,
                       struct rendering *rendering, struct problem *problem)
{
    struct spool input = SPOOL_EMPTY;
    const bool ok = sources_fetch_url(canvas->sign->sources, request->reference, &input, problem) &&
                    (render_input(canvas, &input, request->options, rendering, problem) ||
                     problem_prefix(problem, "the file at that url"));
    spool_close(&input);
    return ok;
}

static bool render_builtin(const struct canvas *canvas, const struct job_request *request,
                           struct rendering *rendering, struct problem *problem)
{
    static const char *const patterns[] = {"test", NULL};
    if (request->origin == ORIGIN_PATTERN && text_choice(request->reference, patterns) < 0)
        return spelling_unknown(problem, PROBLEM_MALFORMED, "pattern", request->reference,
                                patterns);
    json_t *layout = request->origin == ORIGIN_TEXT ? message_layout(request->reference)
                                                    : test_pattern_layout(canvas->settings);
    const bool ok = layout
                        ? render_layout(canvas, NULL, layout, request->options, rendering, problem)
                        : problem_no_memory(problem);
    json_decref(layout);
    return ok;
}

bool job_content_render(const struct canvas *canvas, const struct job_request *request,
                        const struct spool *body, struct rendering *rendering,
                        struct problem *problem)
{
    const bool has_body = body && body->size > 0;
    if (has_body && request->origin != ORIGIN_BODY)
        return problem_set(
            problem, PROBLEM_MALFORMED,
            "there is a body as well as a parameter that names the content; send one");
    switch (request->origin) {
    case ORIGIN_URL:
        return render_url(canvas, request, rendering, problem);
    case ORIGIN_ASSET:
        return render_asset(canvas, request->reference, request->options, rendering, problem);
    case ORIGIN_DASHBOARD:
        return render_dashboard(canvas, request->reference, request->options, rendering, problem);
    case ORIGIN_JOB:
        return render_again(canvas, request, rendering, problem);
    case ORIGIN_TEXT:
    case ORIGIN_PATTERN:
        return render_builtin(canvas, request, rendering, problem);
    case ORIGIN_BODY:
        break;
    }
    if (!has_body)
        return problem_set(
            problem, PROBLEM_MALFORMED,
            "the body is empty; send a picture or a layout (with curl: --data-binary "
            "@FILE), or give one of url, asset, dashboard, job, text and pattern");
    return render_input(canvas, body, request->options, rendering, problem);
}
