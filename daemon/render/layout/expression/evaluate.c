#include "base/warnings.h"
#include "render/layout/expression/convert.h"
#include "render/layout/expression/internal.h"

#include <string.h>

static jv value_of(const struct scope *scope, const char *name)
{
    const struct scope *variable = scope_find(scope, name);
    return variable ? jv_copy(variable->value) : jv_null();
}

/* Takes the input. */
static jv call_helper(const struct expressions *expressions, const json_t *call, jv input)
{
    const jv request =
        JV_ARRAY(convert_to_jv(json_array_get(call, 0)), input,
                 convert_to_jv(json_array_get(call, 1)), convert_to_jv(json_array_get(call, 2)));
    const jv result = helpers_call(&expressions->helpers, request);
    jv_free(request);
    return result;
}

/* A new list of results, or invalid with the problem set. */
static jv run(struct expressions *expressions, const struct expression *expression,
              const struct scope *scope)
{
    struct problem *problem = expressions->scene->problem;
    jv value =
        expression->variable ? value_of(scope, expression->variable) : jv_copy(expressions->data);
    for (size_t i = 0; i < json_array_size(expression->steps) && jv_is_valid(value); i++)
        value = jv_get(value, convert_to_jv(json_array_get(expression->steps, i)));
    if (expression->call && jv_is_valid(value))
        value = call_helper(expressions, expression->call, value);
    if (!jv_is_valid(value)) {
        const jv message = jv_invalid_get_msg(value);
        problem_set(problem, PROBLEM_UNUSABLE, "%s",
                    jv_get_kind(message) == JV_KIND_STRING ? jv_string_value(message)
                                                           : "it failed");
        jv_free(message);
        return jv_invalid();
    }
    if (!expression->filter)
        return JV_ARRAY(value);
    const GPtrArray *names = expression->filter->scanned.variables;
    jv values = jv_array();
    for (guint i = 0; i < names->len; i++)
        values = jv_array_append(values, value_of(scope, names->pdata[i]));
    return program_run(expression->filter, value, values, expressions->watchdog, problem);
}

/* No result is null, and several are a list. */
static jv evaluate_piece(struct expressions *expressions, const struct template *template,
                         const struct expression *expression, const struct scope *scope,
                         enum use use)
{
    const char *code = expression->code;
    if (expressions->scene->context->faults &&
        !expression_is_foreseen(expressions, expression, scope)) {
        scene_leave_undecided(expressions->scene);
        return jv_invalid();
    }
    const jv results = run(expressions, expression, scope);
    if (!jv_is_valid(results)) {
        expression_blame(expressions->scene, template->path, code);
        return results;
    }
    const int count = jv_array_length(jv_copy(results));
    const jv value = count > 1 ? results : jv_array_get(jv_array_append(results, jv_null()), 0);
    expression_note_gap(expressions, expression, template->path, value, count, use != USE_CONTROL);
    /* A search through a list, unless it says that it may find nothing. */
    if (count == 0 && use == USE_TEXT && strstr(code, "[]") && !strstr(code, "empty"))
        warnings_array_add(
            expressions->scene->context->warnings,
            "%s: {{ %.160s }} finds nothing; check the data, or give a default as in (...) // 0",
            template->path, code);
    if (count == 1 && use != USE_CONTROL && jv_get_kind(value) == JV_KIND_NULL)
        warnings_array_add(expressions->scene->context->warnings, "%s: {{ %.160s }} is null; %s",
                           template->path, code,
                           code[0] == '.' && scope_find(scope, "item")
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
                            const struct scope *scope, enum use use)
{
    const struct piece *pieces = &g_array_index(template->pieces, struct piece, 0);
    if (template->pieces->len == 1 && pieces[0].length == 0)
        return evaluate_piece(expressions, template, pieces[0].expression, scope, use);
    g_autoptr(GString) text = g_string_new("");
    for (guint i = 0; i < template->pieces->len; i++) {
        g_string_append_len(text, pieces[i].text, (gssize)pieces[i].length);
        if (!pieces[i].expression)
            continue;
        const jv value =
            evaluate_piece(expressions, template, pieces[i].expression, scope, USE_TEXT);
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
                        const struct scope *scope, enum use use)
{
    const struct template *template = g_hash_table_lookup(expressions->templates, json);
    if (template)
        return evaluate_template(expressions, template, scope, use);
    if (!json_is_array(json) && !json_is_object(json))
        return convert_to_jv(json);
    /* jv_set passes an invalid value on. */
    jv whole = json_is_array(json) ? jv_array() : jv_object();
    for (size_t i = 0; i < json_array_size(json) && jv_is_valid(whole); i++)
        whole = jv_set(whole, jv_number((double)i),
                       expressions_evaluate(expressions, json_array_get(json, i), scope, use));
    const char *name;
    json_t *member;
    json_object_foreach ((json_t *)json, name, member)
        if (jv_is_valid(whole))
            whole = jv_set(whole, jv_string(name),
                           expressions_evaluate(expressions, member, scope, use));
    return whole;
}

const json_t *expressions_expand(struct expressions *expressions, const json_t *json,
                                 const struct scope *scope, bool as_text, const char *path,
                                 const char *key)
{
    const jv value = expressions_evaluate(expressions, json, scope, as_text ? USE_TEXT : USE_VALUE);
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
