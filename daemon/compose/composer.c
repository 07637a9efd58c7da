#include "compose/composer.h"

#include "base/clock.h"
#include "config/viewer.h"
#include "library/assets.h"
#include "library/sign_facts.h"
#include "sources/status_json.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

struct composer {
    struct library *library;
    struct worker *worker;
    struct sources *sources;
    atomic_bool stopping;
    pthread_mutex_t lock; /* guards the statistics */
    struct render_statistics statistics;
};

struct composer *composer_new(struct library *library, struct worker *worker,
                              struct sources *sources)
{
    struct composer *composer = malloc(sizeof *composer);
    if (composer)
        *composer = (struct composer){library, worker, sources, .lock = PTHREAD_MUTEX_INITIALIZER};
    return composer;
}

void composer_stop(struct composer *composer)
{
    composer->stopping = true;
    worker_stop(composer->worker);
    sources_stop(composer->sources);
}

void composer_free(struct composer *composer)
{
    free(composer);
}

struct render_statistics composer_statistics(struct composer *composer)
{
    pthread_mutex_lock(&composer->lock);
    const struct render_statistics statistics = composer->statistics;
    pthread_mutex_unlock(&composer->lock);
    return statistics;
}

static bool read_asset(void *library, const char *name, struct spool *out, struct problem *problem)
{
    return library_supply_asset(library, name, out, problem);
}

static struct source_lookup lookup_of(const struct composer *composer, const struct target *target,
                                      const struct content *content)
{
    return (struct source_lookup){.dashboard = content->dashboard[0] ? content->dashboard : NULL,
                                  .set = content->sources,
                                  .reuse_ms = target->reuse_ms,
                                  .background = target->background,
                                  .read_asset = read_asset,
                                  .library = composer->library};
}

bool compose_gather(struct composer *composer, const struct target *target,
                    const struct content *content, struct rendering *rendering,
                    struct problem *problem)
{
    rendering->data = json_incref(content->data);
    if (source_set_count(content->sources) == 0)
        return true;

    struct source_lookup lookup = lookup_of(composer, target, content);
    json_t *sign = library_describe_sign(composer->library, target->config, target->settings,
                                         lookup.dashboard);
    lookup.sign = sign;
    json_t *values = sources_gather(composer->sources, &lookup, &rendering->sources, problem);
    json_decref(sign);
    if (!values)
        return false;
    if (!rendering->data)
        rendering->data = json_object();
    const bool ok = json_object_update_new(rendering->data, values) == 0;
    /* A stop makes every source fail, which must not reach the glass. */
    return composer->stopping ? problem_stopping(problem) : ok || problem_no_memory(problem);
}

struct supplier {
    struct composer *composer;
    struct source_lookup lookup;
};

static bool supply(void *context, const char *kind, const char *name, struct spool *out,
                   struct problem *problem)
{
    const struct supplier *supplier = context;
    struct sources *sources = supplier->composer->sources;
    if (strcmp(kind, "url") == 0)
        return sources_fetch_url(sources, name, supplier->lookup.background, out, problem);
    if (strcmp(kind, "source") == 0)
        return sources_read_picture(sources, &supplier->lookup, name, out, problem);
    return library_supply_asset(supplier->composer->library, name, out, problem);
}

static bool run_worker(struct composer *composer, const struct worker_render *request,
                       struct worker_result *result, struct problem *problem)
{
    const double start = clock_precise_ms();
    const bool ok = worker_render(composer->worker, request, result, problem);
    pthread_mutex_lock(&composer->lock);
    render_statistics_count(&composer->statistics, (clock_precise_ms() - start) / 1000, ok);
    pthread_mutex_unlock(&composer->lock);
    return ok;
}

/* What is on the glass is better than nothing. A source that fails is the likeliest cause. */
static bool refuse_blank(const struct rendering *rendering, struct problem *problem)
{
    problem_set(problem, PROBLEM_UNUSABLE, "%s", warnings_next(&rendering->warnings, NULL));
    for (size_t i = 0; i < rendering->sources.count; i++)
        if (rendering->sources.items[i].error[0])
            return problem_prefix(problem, "the source \"%s\" fails",
                                  rendering->sources.items[i].name);
    return false;
}

static bool gather_and_draw(struct composer *composer, const struct target *target,
                            const struct content *content, const json_t *options,
                            struct rendering *rendering, struct problem *problem)
{
    if (!compose_gather(composer, target, content, rendering, problem))
        return false;
    struct supplier supplier = {composer, lookup_of(composer, target, content)};
    json_t *sign = content->is_layout
                       ? library_describe_sign(composer->library, target->config, target->settings,
                                               supplier.lookup.dashboard)
                       : NULL;
    json_t *sources =
        rendering->sources.count ? source_statuses_to_json(&rendering->sources) : NULL;
    supplier.lookup.sign = sign;
    struct worker_render request = {.input = &content->file,
                                    .palette = &target->settings->palette,
                                    .options = options,
                                    .data = rendering->data,
                                    .sign = sign,
                                    .sources = sources,
                                    .read_resource = supply,
                                    .context = &supplier,
                                    .background = target->background};
    viewer_size(target->settings, &request.width, &request.height);

    struct worker_result result = {0};
    bool ok = run_worker(composer, &request, &result, problem);
    json_decref(sign);
    json_decref(sources);
    if (!ok)
        return false;
    rendering->warnings = result.warnings;
    rendering->redraw_at = result.redraw_at;
    text_copy(rendering->format, sizeof rendering->format, result.format);
    ok = result.is_blank && target->background
             ? refuse_blank(rendering, problem)
             : kept_frame_pack(&rendering->frame, &result.frame, request.palette,
                               target->settings->rotate, problem);
    frame_free(&result.frame);
    return ok;
}

bool compose_content(struct composer *composer, const struct target *target,
                     const struct content *content, const json_t *options,
                     struct rendering *rendering, struct problem *problem)
{
    const struct source_lookup lookup = lookup_of(composer, target, content);
    struct source_holds holds;
    sources_hold_pictures(composer->sources, &lookup, &holds);
    const bool ok = gather_and_draw(composer, target, content, options, rendering, problem);
    sources_release_pictures(composer->sources, &holds);
    return ok;
}

struct target target_new(const struct config *config, const struct display_config *settings)
{
    return (struct target){.config = config_retain(config), .settings = settings};
}

void target_free(struct target *target)
{
    config_release(target->config);
    *target = (struct target){0};
}

void rendering_add_warnings(const struct rendering *rendering, struct warnings *warnings)
{
    warnings_add_all(warnings, &rendering->warnings);
    for (size_t i = 0; i < rendering->sources.count; i++) {
        const struct source_status *source = &rendering->sources.items[i];
        if (source->error[0])
            warnings_add(warnings, "source \"%s\": %s", source->name, source->error);
        if (source->warning[0])
            warnings_add(warnings, "source \"%s\": %s", source->name, source->warning);
    }
}

void rendering_free(struct rendering *rendering)
{
    kept_frame_free(&rendering->frame);
    warnings_free(&rendering->warnings);
    json_decref(rendering->data);
    source_statuses_free(&rendering->sources);
    *rendering = (struct rendering){0};
}
