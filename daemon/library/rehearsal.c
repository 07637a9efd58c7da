#include "library/rehearsal.h"

#include "base/clock.h"
#include "base/json.h"
#include "config/viewer.h"
#include "library/assets.h"
#include "library/content.h"
#include "library/layout_root.h"
#include "library/sign_facts.h"
#include "library/usage.h"

#include <string.h>

/* An ordinary save holds up other drawing for no longer. */
#define HURRIED_MS (5 * SECOND_MS)

struct stage {
    struct library *library;
    const struct config *config;
    const struct rehearsal *rehearsal;
    struct content content;
    json_t *awaited; /* by name: what its sources and pushed data lay over its own data */
};

/* A picture's address is held to the rules of an image source's. */
static bool may_fetch(struct sources *sources, const char *url, struct problem *problem)
{
    json_t *layout = json_pack("{s:{s:{s:s, s:s}}}", "sources", "url", "type", "image", "url", url);
    json_t *checked = dashboard_prepare(sources, layout, problem);
    json_decref(checked);
    json_decref(layout);
    return checked != NULL;
}

/* What would come from the network is supplied empty. */
static bool supply(void *context, const char *kind, const char *name, struct spool *out,
                   struct problem *problem)
{
    const struct stage *stage = context;
    if (strcmp(kind, "url") == 0)
        return may_fetch(stage->library->sources, name, problem);
    if (strcmp(kind, "source") == 0)
        return source_set_has_picture(stage->content.sources, name, problem);
    return library_supply_asset(stage->library, name, out, problem);
}

/* With `awaited` NULL, it is drawn with the data that it has now. */
static bool perform(struct stage *stage, const struct display_config *display,
                    const json_t *awaited, struct verdict *verdict, struct problem *problem)
{
    json_t *sign =
        library_describe_sign(stage->library, stage->config, display, stage->rehearsal->name);
    struct worker_render request = {.input = &stage->content.file,
                                    .palette = &display->palette,
                                    .data = awaited ? NULL : stage->content.data,
                                    .sign = sign,
                                    .read_resource = supply,
                                    .context = stage,
                                    .most_ms = stage->rehearsal->patient ? 0 : HURRIED_MS,
                                    .rehearses = true,
                                    .awaited = awaited};
    viewer_size(display, &request.width, &request.height);
    struct worker_result result = {0};
    const bool ok = worker_render(stage->library->worker, &request, &result, problem);
    json_decref(sign);
    frame_free(&result.frame);
    *verdict = (struct verdict){result.faults, result.warnings};
    if (ok || problem->status == PROBLEM_TIMEOUT || problem->status >= PROBLEM_INTERNAL)
        return ok;
    warnings_add(&verdict->faults, "%s", problem->detail);
    return true;
}

/* Data can be pushed only to a dashboard that is stored, so lacking it is no fault. */
static bool judge(struct stage *stage, const struct display_config *display,
                  struct verdict *verdict, struct problem *problem)
{
    if (!perform(stage, display, stage->awaited, verdict, problem))
        return false;
    if (verdict->faults.count > 0 || source_set_count(stage->content.sources) > 0)
        return true;
    struct verdict present;
    const bool ok = perform(stage, display, NULL, &present, problem);
    for (const char *fault = NULL; (fault = warnings_next(&present.faults, fault));)
        warnings_add(&verdict->warnings, "it cannot be drawn until it is given other data: %s",
                     fault);
    verdict_free(&present);
    return ok;
}

static bool is_played_on(const struct stage *stage, const char *display)
{
    const struct rehearsal *rehearsal = stage->rehearsal;
    return (rehearsal->is_pinned &&
            rehearsal->is_pinned(rehearsal->context, display, rehearsal->name)) ||
           !usage_is_unlisted(stage->library, display, KIND_DASHBOARD, rehearsal->name,
                              &(struct problem){0});
}

static void add_from(struct warnings *all, const struct warnings *some, const char *display)
{
    for (const char *each = NULL; (each = warnings_next(some, each));)
        if (display)
            warnings_add(all, "%s (on the display \"%s\")", each, display);
        else
            warnings_add(all, "%s", each);
}

static bool judge_on_displays(struct stage *stage, struct verdict *verdict, struct problem *problem)
{
    const struct display_config *displays = stage->config->displays;
    const size_t count = stage->config->display_count;
    bool ok = true, played = false;
    for (size_t i = 0; ok && i < count; i++) {
        if (!is_played_on(stage, displays[i].name))
            continue;
        played = true;
        struct verdict own;
        ok = judge(stage, &displays[i], &own, problem);
        add_from(&verdict->faults, &own.faults, count > 1 ? displays[i].name : NULL);
        add_from(&verdict->warnings, &own.warnings, count > 1 ? displays[i].name : NULL);
        verdict_free(&own);
    }
    for (size_t i = 0; ok && !played && i < count && (i == 0 || verdict->faults.count > 0); i++) {
        verdict_free(verdict);
        ok = judge(stage, &displays[i], verdict, problem);
    }
    return ok;
}

/* A slideshow passes over the pictures that it lacks, so drawing it would not tell. */
static void check_slides(const struct stage *stage, struct verdict *verdict)
{
    const json_t *layout = stage->rehearsal->layout;
    const json_t *names = json_object_get(layout, "template") ? dashboard_slides(layout) : NULL;
    for (size_t i = 0; i < json_array_size(names); i++) {
        const char *name = json_string_value(json_array_get(names, i));
        struct problem problem;
        if (name && !library_has_picture(stage->library, name, &problem))
            warnings_add(&verdict->faults, "$.settings.assets[%zu]: %s", i, problem.detail);
    }
}

/* A source is not read in a rehearsal, but a file that it lacks will not come by waiting. */
static void check_source_assets(const struct stage *stage, struct verdict *verdict)
{
    const char *name;
    json_t *source;
    json_object_foreach ((json_t *)dashboard_sources(stage->rehearsal->layout), name, source) {
        const char *asset = json_member_text(source, "asset", NULL);
        struct problem problem;
        bool exists = true;
        if (asset && shelf_has(stage->library, KIND_ASSET, asset, &exists, &problem) && !exists)
            warnings_add(&verdict->faults, "$.sources.%s.asset: %s", name, problem.detail);
    }
}

static bool set_stage(struct stage *stage, struct problem *problem)
{
    const json_t *layout = stage->rehearsal->layout;
    stage->content.data = library_get_data(stage->library, stage->rehearsal->name, NULL, problem);
    if (!stage->content.data || !content_of_layout(layout, &stage->content, problem))
        return false;
    stage->awaited = json_object();
    const json_t *const layers[] = {stage->content.data, dashboard_sources(layout)};
    const char *name;
    json_t *value;
    for (size_t i = 0; i < COUNT_OF(layers); i++)
        json_object_foreach ((json_t *)layers[i], name, value)
            json_object_set_new(stage->awaited, name, json_true());
    return stage->awaited || problem_no_memory(problem);
}

bool library_rehearse(struct library *library, const struct rehearsal *rehearsal,
                      struct verdict *verdict, struct problem *problem)
{
    struct stage stage = {library, shelf_config(library), rehearsal, CONTENT_EMPTY, NULL};
    const bool ok = set_stage(&stage, problem) && judge_on_displays(&stage, verdict, problem);
    check_slides(&stage, verdict);
    check_source_assets(&stage, verdict);
    if (!ok && !rehearsal->patient)
        warnings_add(&verdict->warnings, "whether it can be drawn is not known: %s",
                     problem->detail);
    json_decref(stage.awaited);
    content_free(&stage.content);
    config_release(stage.config);
    return ok || !rehearsal->patient;
}

bool verdict_accepts(const struct verdict *verdict, struct problem *problem)
{
    const char *first = warnings_next(&verdict->faults, NULL);
    if (!first)
        return true;
    problem_set(problem, PROBLEM_UNUSABLE, "it cannot be drawn: %s", first);
    const char *path_end = first[0] == '$' ? strstr(first, ": ") : NULL;
    if (path_end && (size_t)(path_end - first) < sizeof problem->path)
        text_copy(problem->path, (size_t)(path_end - first) + 1, first);
    return false;
}

void verdict_free(struct verdict *verdict)
{
    warnings_free(&verdict->faults);
    warnings_free(&verdict->warnings);
}
