#include "display/rendering.h"

#include "base/calendar.h"
#include "base/json.h"
#include "display/library.h"
#include "library/layout_root.h"

#include <string.h>

/* How much of a file's start may be white space before its first brace. */
#define SNIFF_BYTES 4096

struct supplier {
    struct sign *sign;
    struct source_query query;
};

static bool read_asset(struct sign *sign, const char *name, struct spool *out,
                       struct problem *problem)
{
    json_t *facts = store_get_document(sign->store, KIND_ASSET, name, out, problem);
    json_decref(facts);
    if (!facts && problem->status == PROBLEM_NOT_FOUND)
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "there is no asset named \"%.80s\"; PUT it to /v1/assets first", name);
    return facts != NULL;
}

static bool supply(void *context, const char *kind, const char *name, struct spool *out,
                   struct problem *problem)
{
    const struct supplier *supplier = context;
    struct sign *sign = supplier->sign;
    if (strcmp(kind, "url") == 0)
        return sources_fetch_url(sign->sources, name, out, problem);
    if (strcmp(kind, "source") == 0)
        return sources_read_image(sign->sources, &supplier->query, name, out, problem);
    return read_asset(sign, name, out, problem);
}

/* What expressions see as $sign. */
static json_t *describe_sign(const struct canvas *canvas, const char *dashboard)
{
    char zone[128];
    struct problem ignored;
    calendar_zone_name(zone, sizeof zone);
    return json_pack(
        "{s:s, s:s*, s:o, s:s*, s:I, s:O*, s:o*, s:s*}", "name", canvas->settings->name, "node",
        canvas->config->mqtt.node, "timezone", json_text_or_null(zone), "language",
        canvas->config->server.language, "now", (json_int_t)(clock_wall_ms() / SECOND_MS),
        "variables", canvas->settings->variables, "assets",
        store_list_documents(canvas->sign->store, KIND_ASSET, &ignored), "dashboard", dashboard);
}

static bool run_worker(const struct canvas *canvas, const char *dashboard, bool is_layout,
                       const struct spool *input, const json_t *options,
                       struct rendering *rendering, struct problem *problem)
{
    struct sign *sign = canvas->sign;
    json_t *about = is_layout ? describe_sign(canvas, dashboard) : NULL;
    struct supplier supplier = {sign, {dashboard, rendering->definitions, about, canvas->preview}};
    struct worker_render request = {.input = input,
                                    .palette = &canvas->settings->palette,
                                    .options = options,
                                    .data = rendering->data,
                                    .sign = about,
                                    .sources = rendering->sources,
                                    .read_resource = supply,
                                    .context = &supplier};
    viewer_size(canvas->settings, &request.width, &request.height);

    struct worker_result result = {0};
    const double start = clock_precise_ms();
    bool ok = worker_render(sign->worker, &request, &result, problem);
    statistics_count_render(&sign->renders, (clock_precise_ms() - start) / 1000, ok);
    json_decref(about);
    if (!ok)
        return false;
    rendering->warnings = result.warnings;
    text_copy(rendering->format, sizeof rendering->format, result.format);
    ok = kept_frame_pack(&rendering->frame, &result.frame, request.palette,
                         canvas->settings->rotate, problem);
    frame_free(&result.frame);
    return ok;
}

bool rendering_gather(const struct canvas *canvas, const char *name, const json_t *layout,
                      struct rendering *rendering, struct problem *problem)
{
    struct sign *sign = canvas->sign;
    rendering->definitions = json_deep_copy(dashboard_sources(layout));
    if (name) {
        rendering->data = library_read(sign, KIND_DATA, name, problem);
        if (!rendering->data && problem->status != PROBLEM_NOT_FOUND)
            return false;
    }
    if (json_object_size(rendering->definitions) == 0)
        return true;

    json_t *about = describe_sign(canvas, name);
    json_t *collected =
        sources_collect(sign->sources, &(struct source_query){name, rendering->definitions, about,
                                                              canvas->preview});
    json_decref(about);
    if (!rendering->data)
        rendering->data = json_object();
    const bool ok = json_object_update(rendering->data, json_object_get(collected, "values")) == 0;
    rendering->sources = json_incref(json_object_get(collected, "status"));
    json_decref(collected);
    return sign_is_accepting(sign, problem) && (ok || problem_no_memory(problem));
}

/* A job or preview has no status to look at later, so it is told of its sources' trouble. */
static void warn_of_sources(const struct rendering *rendering)
{
    const char *name;
    json_t *status;
    json_object_foreach (rendering->sources, name, status) {
        const char *error = json_member_text(status, "error", NULL);
        if (error)
            json_add_warning(rendering->warnings, "source \"%s\": %s", name, error);
    }
}

bool render_layout(const struct canvas *canvas, const char *name, const json_t *layout,
                   const json_t *options, struct rendering *rendering, struct problem *problem)
{
    struct spool text = SPOOL_EMPTY;
    const bool ok = rendering_gather(canvas, name, layout, rendering, problem) &&
                    json_write_spool(layout, &text, problem) &&
                    run_worker(canvas, name, true, &text, options, rendering, problem);
    spool_close(&text);
    if (ok)
        warn_of_sources(rendering);
    return ok;
}

bool render_dashboard(const struct canvas *canvas, const char *name, const json_t *options,
                      struct rendering *rendering, struct problem *problem)
{
    json_t *layout = library_read(canvas->sign, KIND_DASHBOARD, name, problem);
    const bool ok = layout && render_layout(canvas, name, layout, options, rendering, problem);
    json_decref(layout);
    return ok;
}

bool render_asset(const struct canvas *canvas, const char *name, const json_t *options,
                  struct rendering *rendering, struct problem *problem)
{
    struct spool content = SPOOL_EMPTY;
    const bool ok = read_asset(canvas->sign, name, &content, problem) &&
                    run_worker(canvas, NULL, false, &content, options, rendering, problem);
    spool_close(&content);
    return ok;
}

static bool may_be_layout(const struct spool *input)
{
    char start[SNIFF_BYTES];
    const size_t size = input->size < sizeof start ? input->size : sizeof start;
    return spool_read_at(input, 0, start, size, &(struct problem){0}) &&
           text_starts_as_json_object(start, size);
}

bool render_input(const struct canvas *canvas, const struct spool *input, const json_t *options,
                  struct rendering *rendering, struct problem *problem)
{
    /* The worker has the last word on what a file is, and words every mistake in it. */
    const bool is_layout = may_be_layout(input);
    json_t *document = is_layout ? library_parse(canvas->sign, input, problem) : NULL;
    if (!json_is_object(document)) {
        json_decref(document);
        return run_worker(canvas, NULL, is_layout, input, options, rendering, problem);
    }
    json_t *layout = dashboard_prepare(canvas->sign->sources, document, problem);
    json_decref(document);
    const bool ok = layout && render_layout(canvas, NULL, layout, options, rendering, problem);
    json_decref(layout);
    return ok;
}

void rendering_persist_sources(struct sign *sign, const char *name,
                               const struct rendering *rendering)
{
    if (rendering->definitions)
        sources_persist(
            sign->sources,
            &(struct source_query){.dashboard = name, .definitions = rendering->definitions});
}

void rendering_free(struct rendering *rendering)
{
    kept_frame_free(&rendering->frame);
    json_decref(rendering->warnings);
    json_decref(rendering->definitions);
    json_decref(rendering->data);
    json_decref(rendering->sources);
    *rendering = (struct rendering){0};
}
