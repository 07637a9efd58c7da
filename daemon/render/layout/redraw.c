#include "render/layout/redraw.h"

#include "base/clock.h"
#include "base/warnings.h"
#include "render/layout/expression/expressions.h"
#include "render/layout/expression/helpers.h"

#include <math.h>
#include <string.h>

/* An expression with several results, each a list, gives a list of lists. */
#define DEEPEST_LIST 4

static void warn(const struct scene *scene)
{
    warnings_array_add(scene->context->warnings, "%s", scene->problem->detail);
}

bool redraw_forgive(struct scene *scene, json_t *document)
{
    const char *path = scene->problem->path;
    if (!g_str_has_prefix(path, "$."))
        return false;
    g_autofree char *key = g_strndup(path + 2, strcspn(path + 2, ".["));
    if (!grammar_same_word(key, key_rules[KEY_REDRAW_AT].name) ||
        json_object_del(document, key) != 0)
        return false;
    warn(scene);
    return true;
}

static bool is_blank(jv value)
{
    const jv_kind kind = jv_get_kind(value);
    return kind == JV_KIND_NULL || kind == JV_KIND_FALSE ||
           (kind == JV_KIND_STRING && !jv_string_value(value)[0]);
}

/* Takes the value. */
static void add_times(struct scene *scene, const char *key, jv value, int depth)
{
    double seconds;
    if (jv_get_kind(value) == JV_KIND_ARRAY && depth < DEEPEST_LIST) {
        for (int i = 0, count = jv_array_length(jv_copy(value)); i < count; i++)
            add_times(scene, key, jv_array_get(jv_copy(value), i), depth + 1);
    } else if (helpers_read_time(value, &seconds, scene->problem)) {
        /* $now is in whole seconds, so it reaches a fraction only at the next one. */
        if (seconds > expressions_now(scene->expressions))
            redraw_times_add(&scene->context->redraw_at, (int64_t)ceil(seconds) * SECOND_MS);
    } else if (!is_blank(value)) {
        scene_blame(scene, "$", key);
        warn(scene);
    }
    jv_free(value);
}

void redraw_evaluate(struct scene *scene, const struct outline *root)
{
    const struct setting *setting = outline_find(root, KEY_REDRAW_AT);
    for (guint i = 0; i < scene->timed_scopes->len; i++) {
        const jv value = expressions_evaluate(scene->expressions, setting->json,
                                              scene->timed_scopes->pdata[i], USE_CONTROL);
        if (jv_is_valid(value))
            add_times(scene, setting->name, value, 0);
        else
            warn(scene);
    }
}
