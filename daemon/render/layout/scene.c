#include "render/layout/scene.h"

#include "base/clock.h"
#include "base/json.h"
#include "base/text.h"
#include "base/warnings.h"

#include <inttypes.h>

struct possession {
    void *object;
    GDestroyNotify release;
};

void scene_open(struct scene *scene, struct render_context *context, struct problem *problem)
{
    *scene = (struct scene){.context = context,
                            .problem = problem,
                            .language = json_member_text(context->sign, "language", "en"),
                            .timed_scopes = g_ptr_array_new(),
                            .possessions = g_array_new(FALSE, FALSE, sizeof(struct possession)),
                            .deadline_ms = clock_boot_ms() + context->limits.time_ms};
}

void scene_close(struct scene *scene)
{
    for (guint i = scene->possessions->len; i-- > 0;) {
        const struct possession *owned = &g_array_index(scene->possessions, struct possession, i);
        owned->release(owned->object);
    }
    g_array_free(scene->possessions, TRUE);
    g_ptr_array_unref(scene->timed_scopes);
}

void *scene_own(struct scene *scene, void *object, GDestroyNotify release)
{
    const struct possession owned = {object, release};
    if (object)
        g_array_append_val(scene->possessions, owned);
    return object;
}

void *scene_allocate(struct scene *scene, size_t count, size_t size)
{
    return scene_own(scene, g_malloc0_n(MAX(count, 1), size), g_free);
}

static void release_json(void *value)
{
    json_decref(value);
}

json_t *scene_keep(struct scene *scene, json_t *value)
{
    return scene_own(scene, value, release_json);
}

char *scene_printf(struct scene *scene, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return scene_own(scene, text, g_free);
}

bool scene_blame(struct scene *scene, const char *path, const char *key)
{
    struct problem *problem = scene->problem;
    /* The JSON itself was well formed, and the route was found. */
    if (problem->status == PROBLEM_MALFORMED || problem->status == PROBLEM_NOT_FOUND ||
        problem->status == PROBLEM_UNSUPPORTED)
        problem->status = PROBLEM_UNUSABLE;
    text_copy(problem->path, sizeof problem->path,
              key ? scene_printf(scene, "%s.%s", path, key) : path);
    text_make_valid(problem->path);
    return problem_prefix(problem, "%s", problem->path);
}

bool scene_fail(struct scene *scene, const char *path, const char *key, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *detail = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    problem_set(scene->problem, PROBLEM_UNUSABLE, "%s", detail);
    return scene_blame(scene, path, key);
}

bool scene_leave_undecided(struct scene *scene)
{
    scene->undecided = true;
    return false;
}

bool scene_was_undecided(struct scene *scene)
{
    const bool undecided = scene->undecided;
    scene->undecided = false;
    scene->sketchy |= undecided;
    return undecided;
}

bool scene_goes_on(struct scene *scene)
{
    json_t *faults = scene->context->faults;
    if (faults && !scene_was_undecided(scene))
        warnings_array_add(faults, "%s", scene->problem->detail);
    return faults;
}

void scene_note_gap(struct scene *scene, enum gap_kind kind, const char *path, const char *format,
                    ...)
{
    if (kind <= scene->gap_kind)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *reason = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    scene->gap = scene_printf(scene, "%s: %s", path, reason);
    scene->gap_kind = kind;
}

bool scene_has_time(struct scene *scene, const char *path)
{
    return clock_boot_ms() <= scene->deadline_ms ||
           scene_fail(scene, path, NULL, "the layout takes over %g s to render; simplify it",
                      (double)scene->context->limits.time_ms / 1000);
}

bool scene_count_element(struct scene *scene, const char *path)
{
    const int64_t most = scene->context->limits.layout_elements;
    if (++scene->elements <= most)
        return scene_has_time(scene, path);
    return scene_fail(scene, path, NULL,
                      "the layout has more than %" PRId64 " elements, counting repeats and table "
                      "cells; show fewer, as with {{ .items[:20] }}",
                      most);
}
