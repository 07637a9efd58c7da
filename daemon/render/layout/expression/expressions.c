#include "render/layout/expression/expressions.h"

#include "base/clock.h"
#include "base/json.h"
#include "render/layout/expression/convert.h"
#include "render/layout/expression/program.h"

#include <string.h>

#define TIME_LIMIT_MS 3000
#define MEMORY_LIMIT ((int64_t)256 << 20)

/* A stretch of text, then an expression unless it is the last piece. */
struct piece {
    const char *text;
    size_t length;
    struct expression *expression;
};

struct template
{
    const char *path;
    GArray *pieces;
};

enum { GLOBAL_SIGN, GLOBAL_NOW, GLOBAL_SOURCES, GLOBALS };

struct expressions {
    struct scene *scene;
    GHashTable *templates; /* by the address of their JSON string */
    GHashTable *distinct;  /* expressions by code and variables */
    GPtrArray *pending;    /* those that need jq, in order */
    GPtrArray *programs;
    struct watchdog *watchdog;
    struct helper_context helpers;
    struct scope globals[GLOBALS];
    jv data;
    int64_t budget; /* bytes that values may still take */
};

static void free_template(void *data)
{
    struct template *template = data;
    g_array_unref(template->pieces);
    g_free(template);
}

static void free_expression(void *data)
{
    struct expression *expression = data;
    scan_free(&expression->scanned);
    json_decref(expression->steps);
    g_free(expression);
}

static void free_expressions(void *data)
{
    struct expressions *expressions = data;
    watchdog_free(expressions->watchdog);
    g_ptr_array_unref(expressions->programs);
    g_ptr_array_unref(expressions->pending);
    g_hash_table_unref(expressions->templates);
    g_hash_table_unref(expressions->distinct);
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
        .distinct = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_expression),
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

static const struct scope *find_variable(const struct scope *scope, const char *name)
{
    while (scope && strcmp(scope->name, name) != 0)
        scope = scope->outer;
    return scope;
}

static bool blame(struct scene *scene, const char *path, const char *code)
{
    problem_prefix(scene->problem, "{{ %.160s%s }}", code, strlen(code) > 160 ? "..." : "");
    return scene_blame(scene, path, NULL);
}

/* Takes `scanned`. */
static struct expression *intern(struct expressions *expressions, struct scanned scanned,
                                 const struct scope *scope, const char *path)
{
    GString *identity = g_string_new(scanned.code->str);
    for (guint i = scanned.variables->len; i-- > 0;) {
        if (find_variable(scope, scanned.variables->pdata[i]))
            g_string_append_printf(identity, "\n%u", i);
        else
            g_ptr_array_remove_index(scanned.variables, i);
    }
    struct expression *expression = g_hash_table_lookup(expressions->distinct, identity->str);
    if (expression) {
        g_string_free(identity, TRUE);
        scan_free(&scanned);
        return expression;
    }
    expression = g_new(struct expression, 1);
    *expression = (struct expression){.scanned = scanned, .path = path, .steps = json_array()};
    g_hash_table_insert(expressions->distinct, g_string_free(identity, FALSE), expression);
    const bool undefined = scanned.code->str[0] == '$' && scanned.variables->len == 0;
    if (undefined || !scan_plain_path(scanned.code->str, expression->steps)) {
        json_decref(g_steal_pointer(&expression->steps));
        g_ptr_array_add(expressions->pending, expression);
    }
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
            piece.expression = intern(expressions, scanned, scope, path);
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

bool expressions_compile(struct expressions *expressions)
{
    struct scene *scene = expressions->scene;
    struct expression *const *pending = (struct expression *const *)expressions->pending->pdata;
    if (expressions->pending->len == 0)
        return true;
    expressions->watchdog =
        watchdog_new(MIN(TIME_LIMIT_MS, scene->context->limits.time_ms), memory_limit(scene));
    if (!expressions->watchdog)
        return problem_no_memory(scene->problem);
    for (size_t done = 0, count; done < expressions->pending->len; done += count) {
        count = expressions->pending->len - done;
        struct program *program = program_compile(pending + done, &count, &expressions->helpers,
                                                  expressions->watchdog, scene->problem);
        if (!program)
            return blame(scene, pending[done + count]->path,
                         pending[done + count]->scanned.code->str);
        g_ptr_array_add(expressions->programs, program);
    }
    return true;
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

    jv inks = jv_array();
    for (int i = 0; i < context->palette->count; i++)
        inks = jv_array_append(inks, jv_string(context->palette->inks[i].name));
    const jv display = JV_OBJECT(jv_string("width"), jv_number(scene->width), jv_string("height"),
                                 jv_number(scene->height), jv_string("inks"), inks);
    expressions->globals[GLOBAL_SIGN].value =
        jv_object_merge(object_or_empty(context->sign), display);
    expressions->globals[GLOBAL_NOW].value = jv_number(expressions->helpers.now);
    expressions->globals[GLOBAL_SOURCES].value = object_or_empty(context->sources);
    jv_free(expressions->data);
    expressions->data = data ? convert_to_jv(data) : jv_object();
    expressions_set_language(expressions);
}

void expressions_set_language(struct expressions *expressions)
{
    jv *sign = &expressions->globals[GLOBAL_SIGN].value;
    expressions->helpers.language = expressions->scene->language;
    *sign = jv_object_set(*sign, jv_string("language"), jv_string(expressions->scene->language));
}

/* These two give a new list of results, or invalid with the problem set. */
static jv follow_path(const struct expression *expression, jv value, struct problem *problem)
{
    for (size_t i = 0; i < json_array_size(expression->steps) && jv_is_valid(value); i++)
        value = jv_get(value, convert_to_jv(json_array_get(expression->steps, i)));
    if (jv_is_valid(value))
        return JV_ARRAY(value);
    const jv message = jv_invalid_get_msg(value);
    problem_set(problem, PROBLEM_UNUSABLE, "%s",
                jv_get_kind(message) == JV_KIND_STRING ? jv_string_value(message) : "no such path");
    jv_free(message);
    return jv_invalid();
}

static jv run(struct expressions *expressions, const struct expression *expression,
              const struct scope *scope)
{
    const GPtrArray *names = expression->scanned.variables;
    struct problem *problem = expressions->scene->problem;
    jv values = jv_array();
    for (guint i = 0; i < names->len; i++) {
        const struct scope *variable = find_variable(scope, names->pdata[i]);
        values = jv_array_append(values, variable ? jv_copy(variable->value) : jv_null());
    }
    if (!expression->steps)
        return program_run(expression, jv_copy(expressions->data), values, problem);
    return follow_path(
        expression, jv_array_get(jv_array_append(values, jv_copy(expressions->data)), 0), problem);
}

/* No result is null, and several are a list. */
static jv evaluate_piece(struct expressions *expressions, const struct template *template,
                         const struct expression *expression, const struct scope *scope,
                         bool warn_of_null)
{
    const char *code = expression->scanned.code->str;
    const jv results = run(expressions, expression, scope);
    if (!jv_is_valid(results)) {
        blame(expressions->scene, template->path, code);
        return results;
    }
    const int count = jv_array_length(jv_copy(results));
    if (count > 1)
        return results;
    const jv value = jv_array_get(jv_array_append(results, jv_null()), 0);
    if (count == 1 && warn_of_null && jv_get_kind(value) == JV_KIND_NULL)
        json_add_warning(expressions->scene->context->warnings, "%s: {{ %.160s }} is null; %s",
                         template->path, code,
                         code[0] == '.' && find_variable(scope, "item")
                             ? "inside a repeat or a table, the entry is $item and . is the data"
                             : "check the name, or give a default with //");
    return value;
}

static void refuse_size(struct scene *scene, const char *path, const char *key)
{
    scene_fail(scene, path, key,
               "the values of the expressions are too large or too deeply nested");
}

static jv evaluate_template(struct expressions *expressions, const struct template *template,
                            const struct scope *scope, bool warn_of_null)
{
    const struct piece *pieces = &g_array_index(template->pieces, struct piece, 0);
    if (template->pieces->len == 1 && pieces[0].length == 0)
        return evaluate_piece(expressions, template, pieces[0].expression, scope, warn_of_null);
    g_autoptr(GString) text = g_string_new("");
    for (guint i = 0; i < template->pieces->len; i++) {
        g_string_append_len(text, pieces[i].text, (gssize)pieces[i].length);
        if (!pieces[i].expression)
            continue;
        const jv value = evaluate_piece(expressions, template, pieces[i].expression, scope, true);
        if (!jv_is_valid(value))
            return value;
        const bool converted = convert_to_text(value, text, &expressions->budget);
        jv_free(value);
        if (!converted) {
            refuse_size(expressions->scene, template->path, NULL);
            return jv_invalid();
        }
    }
    return jv_string_sized(text->str, (int)text->len);
}

jv expressions_evaluate(struct expressions *expressions, const json_t *json,
                        const struct scope *scope, bool warn_of_null)
{
    const struct template *template = g_hash_table_lookup(expressions->templates, json);
    if (template)
        return evaluate_template(expressions, template, scope, warn_of_null);
    if (!json_is_array(json) && !json_is_object(json))
        return convert_to_jv(json);
    /* jv_set passes an invalid value on. */
    jv whole = json_is_array(json) ? jv_array() : jv_object();
    for (size_t i = 0; i < json_array_size(json) && jv_is_valid(whole); i++)
        whole =
            jv_set(whole, jv_number((double)i),
                   expressions_evaluate(expressions, json_array_get(json, i), scope, warn_of_null));
    const char *name;
    json_t *member;
    json_object_foreach ((json_t *)json, name, member)
        if (jv_is_valid(whole))
            whole = jv_set(whole, jv_string(name),
                           expressions_evaluate(expressions, member, scope, warn_of_null));
    return whole;
}

const json_t *expressions_expand(struct expressions *expressions, const json_t *json,
                                 const struct scope *scope, bool as_text, const char *path,
                                 const char *key)
{
    const jv value = expressions_evaluate(expressions, json, scope, true);
    if (!jv_is_valid(value))
        return NULL;
    json_t *expanded;
    if (as_text && jv_get_kind(value) != JV_KIND_NULL) {
        g_autoptr(GString) text = g_string_new("");
        expanded =
            convert_to_text(value, text, &expressions->budget) ? json_string(text->str) : NULL;
    } else {
        expanded = convert_to_json(value, &expressions->budget);
    }
    jv_free(value);
    if (!expanded)
        refuse_size(expressions->scene, path, key);
    return scene_keep(expressions->scene, expanded);
}
