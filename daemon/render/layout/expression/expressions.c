#include "render/layout/expression/expressions.h"

#include "base/clock.h"
#include "base/url_password.h"
#include "render/layout/expression/convert.h"
#include "render/layout/expression/internal.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define TIME_LIMIT_MS 3000
#define MEMORY_LIMIT ((int64_t)256 << 20)

static void free_template(void *data)
{
    struct template *template = data;
    g_array_unref(template->pieces);
    g_free(template);
}

static void free_filter(void *data)
{
    struct filter *filter = data;
    scan_free(&filter->scanned);
    g_free(filter);
}

static void free_expressions(void *data)
{
    struct expressions *expressions = data;
    watchdog_free(expressions->watchdog);
    g_ptr_array_unref(expressions->programs);
    g_ptr_array_unref(expressions->pending);
    g_hash_table_unref(expressions->templates);
    g_hash_table_unref(expressions->filters);
    for (int i = 0; i < GLOBALS; i++)
        jv_free(expressions->globals[i].value);
    jv_free(expressions->data);
    g_free(expressions);
}

static int64_t memory_limit(const struct scene *scene)
{
    return MIN(MEMORY_LIMIT, scene->context->limits.memory_bytes / 2);
}

struct expressions *expressions_new(struct scene *scene)
{
    static const char *const names[GLOBALS] = {"sign", "now", "sources"};
    struct expressions *expressions = g_new(struct expressions, 1);
    *expressions = (struct expressions){
        .scene = scene,
        .templates = g_hash_table_new_full(NULL, NULL, NULL, free_template),
        .filters = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_filter),
        .pending = g_ptr_array_new(),
        .programs = g_ptr_array_new_with_free_func(program_free),
        .data = jv_null(),
        .budget = memory_limit(scene) / 4};
    for (int i = 0; i < GLOBALS; i++)
        expressions->globals[i] =
            (struct scope){names[i], jv_null(), i > 0 ? &expressions->globals[i - 1] : NULL};
    return scene_own(scene, expressions, free_expressions);
}

const struct scope *expressions_root_scope(const struct expressions *expressions)
{
    return &expressions->globals[GLOBALS - 1];
}

const struct scope *scope_find(const struct scope *scope, const char *name)
{
    while (scope && strcmp(scope->name, name) != 0)
        scope = scope->outer;
    return scope;
}

bool expression_blame(struct scene *scene, const char *path, const char *code)
{
    problem_prefix(scene->problem, "{{ %.160s%s }}", code, strlen(code) > 160 ? "..." : "");
    return scene_blame(scene, path, NULL);
}

/* Takes `scanned`. */
static struct filter *share_filter(struct expressions *expressions, struct scanned scanned,
                                   const struct scope *scope, const char *path, const char *source)
{
    GString *identity = g_string_new(scanned.code->str);
    for (guint i = scanned.variables->len; i-- > 0;) {
        const char *name = scanned.variables->pdata[i];
        if (scope_find(scope, name) && strstr(scanned.code->str, name))
            g_string_append_printf(identity, "\n%s", name);
        else
            g_ptr_array_remove_index(scanned.variables, i);
    }
    struct filter *filter = g_hash_table_lookup(expressions->filters, identity->str);
    if (filter) {
        g_string_free(identity, TRUE);
        scan_free(&scanned);
        return filter;
    }
    filter = g_new(struct filter, 1);
    *filter = (struct filter){.scanned = scanned, .path = path, .source = source};
    g_hash_table_insert(expressions->filters, g_string_free(identity, FALSE), filter);
    g_ptr_array_add(expressions->pending, filter);
    return filter;
}

/* Takes `scanned`. */
static struct expression *new_expression(struct expressions *expressions, struct scanned scanned,
                                         const struct scope *scope, const char *path)
{
    struct scene *scene = expressions->scene;
    struct expression *expression = scene_allocate(scene, 1, sizeof *expression);
    char *code = scene_printf(scene, "%s", scanned.code->str);
    expression->code = code;
    for (guint i = 0; i < scanned.functions->len; i++)
        expressions->needs_locale |= helpers_needs_locale(scanned.functions->pdata[i]);

    json_t *steps = scene_keep(scene, json_array());
    const char *rest = scan_leading_path(code, steps);
    const struct scope *start =
        rest && code[0] == '$' ? scope_find(scope, scanned.variables->pdata[0]) : NULL;
    if (rest && (start || code[0] != '$')) {
        expression->variable = start ? start->name : NULL;
        expression->steps = steps;
        g_string_assign(scanned.code, rest);
    }
    json_t *call = scene_keep(scene, scan_literal_call(scanned.code->str));
    const int helper = helpers_find(call);
    if (helper >= 0 && json_array_set_new(call, 0, json_integer(helper)) == 0)
        expression->call = call;
    if (expression->call || scanned.code->len == 0)
        scan_free(&scanned);
    else
        expression->filter = share_filter(expressions, scanned, scope, path, code);
    /* From here on it is quoted in messages, which reach the status. */
    url_hide_passwords(code);
    return expression;
}

static bool add_template(struct expressions *expressions, const json_t *string,
                         const struct scope *scope, const char *path)
{
    struct template *template = g_new(struct template, 1);
    *template = (struct template){path, g_array_new(FALSE, FALSE, sizeof(struct piece))};
    g_hash_table_insert(expressions->templates, (void *)string, template);
    const char *at = json_string_value(string);
    const bool braced = strstr(at, "{{");
    while (*at) {
        const char *start = braced ? strstr(at, "{{") : at;
        struct piece piece = {at, start ? (size_t)(start - at) : strlen(at), NULL};
        at += piece.length;
        if (start) {
            struct scanned scanned;
            const char *code = at += braced ? 2 : 0;
            if (!scan_expression(&at, braced, &scanned, expressions->scene->problem)) {
                scan_free(&scanned);
                problem_prefix(expressions->scene->problem, "%s%.160s", braced ? "{{" : "", code);
                return scene_blame(expressions->scene, path, NULL);
            }
            piece.expression = new_expression(expressions, scanned, scope, path);
        }
        g_array_append_val(template->pieces, piece);
    }
    return true;
}

bool expressions_add(struct expressions *expressions, const json_t *json, const struct scope *scope,
                     const char *path, const char *key, bool bare, bool *found)
{
    const char *text = json_string_value(json);
    if (text && text[0] && (bare || strstr(text, "{{"))) {
        *found = true;
        return add_template(expressions, json, scope,
                            scene_printf(expressions->scene, "%s.%s", path, key));
    }
    for (size_t i = 0; i < json_array_size(json); i++) {
        g_autofree char *inner = g_strdup_printf("%.200s[%zu]", key, i);
        if (!expressions_add(expressions, json_array_get(json, i), scope, path, inner, false,
                             found))
            return false;
    }
    const char *name;
    json_t *member;
    json_object_foreach ((json_t *)json, name, member) {
        g_autofree char *inner = g_strdup_printf("%.200s.%.80s", key, name);
        if (!expressions_add(expressions, member, scope, path, inner, false, found))
            return false;
    }
    return true;
}

static bool compile_pending(struct expressions *expressions)
{
    struct scene *scene = expressions->scene;
    struct filter *const *pending = (struct filter *const *)expressions->pending->pdata;
    for (size_t done = 0, count; done < expressions->pending->len; done += count) {
        if (!scene_has_time(scene, pending[done]->path))
            return false;
        count = expressions->pending->len - done;
        struct program *program =
            program_compile(pending + done, &count, &expressions->helpers, scene->problem);
        if (!program)
            return expression_blame(scene, pending[done + count]->path,
                                    pending[done + count]->source);
        g_ptr_array_add(expressions->programs, program);
    }
    return true;
}

bool expressions_compile(struct expressions *expressions)
{
    struct scene *scene = expressions->scene;
    if (expressions->pending->len == 0)
        return true;
    /* libjq would add the definitions in ~/.jq to every program. */
    g_autofree char *home = g_strdup(getenv("HOME"));
    setenv("HOME", "/nonexistent", 1);
    /* Another processor can load the languages meanwhile. */
    pthread_t loader;
    const bool loading = expressions->needs_locale && pthread_create(&loader, NULL, helpers_warm_up,
                                                                     (char *)scene->language) == 0;
    const bool compiled = compile_pending(expressions);
    if (loading)
        pthread_join(loader, NULL);
    if (home)
        setenv("HOME", home, 1);
    else
        unsetenv("HOME");
    if (!compiled)
        return false;
    expressions->watchdog =
        watchdog_new(MIN(TIME_LIMIT_MS, scene->context->limits.time_ms), memory_limit(scene));
    return expressions->watchdog || problem_no_memory(scene->problem);
}

static jv object_or_empty(const json_t *json)
{
    return json_is_object(json) ? convert_to_jv(json) : jv_object();
}

void expressions_set_data(struct expressions *expressions, const json_t *data)
{
    const struct scene *scene = expressions->scene;
    const struct render_context *context = scene->context;
    const json_t *now = json_object_get(context->sign, "now");
    const int64_t clock_seconds = clock_wall_ms() / SECOND_MS;
    expressions->helpers.now = json_is_number(now) ? json_number_value(now) : (double)clock_seconds;

    expressions->helpers.warnings = context->warnings;

    jv inks = jv_array();
    for (int i = 0; i < context->palette->count; i++)
        inks = jv_array_append(inks, jv_string(context->palette->inks[i].name));
    const jv display = JV_OBJECT(jv_string("width"), jv_number(scene->width), jv_string("height"),
                                 jv_number(scene->height), jv_string("inks"), inks);
    expressions->globals[GLOBAL_SIGN].value =
        jv_object_merge(object_or_empty(context->sign), display);
    expressions->globals[GLOBAL_NOW].value =
        context->faults ? jv_invalid() : jv_number(expressions->helpers.now);
    expressions->globals[GLOBAL_SOURCES].value =
        context->faults ? jv_invalid() : object_or_empty(context->sources);
    jv_free(expressions->data);
    expressions->data = data ? convert_to_jv(data) : jv_object();
    expressions_set_language(expressions);
}

double expressions_now(const struct expressions *expressions)
{
    return expressions->helpers.now;
}

void expressions_set_language(struct expressions *expressions)
{
    jv *sign = &expressions->globals[GLOBAL_SIGN].value;
    expressions->helpers.language = expressions->scene->language;
    *sign = jv_object_set(*sign, jv_string("language"), jv_string(expressions->scene->language));
}

void expressions_set_zone(struct expressions *expressions, const char *zone)
{
    jv *sign = &expressions->globals[GLOBAL_SIGN].value;
    *sign = jv_object_set(*sign, jv_string("timezone"), jv_string(zone));
}
