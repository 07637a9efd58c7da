/* Whether an expression's value is known before the data has come. In doubt, it is not. */
#include "base/text.h"
#include "render/layout/expression/internal.h"

#include <string.h>

#define NAME_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_"

static bool has_member(const struct expressions *expressions, const char *name)
{
    return expressions && name && !json_object_get(expressions->scene->context->awaited, name) &&
           jv_get_kind(expressions->data) == JV_KIND_OBJECT &&
           jv_object_has(jv_copy(expressions->data), jv_string(name));
}

static bool has_variable(const struct scope *scope, const char *name)
{
    const struct scope *variable = scope_find(scope, name);
    return !variable || jv_is_valid(variable->value);
}

static const char *string_end(const char *text)
{
    for (text++; *text && *text != '"'; text += *text == '\\' && text[1] ? 2 : 1)
        if (text[0] == '\\' && text[1] == '(')
            return NULL;
    return *text ? text : NULL;
}

/*
 * Every .name counts as the data's, and every function as reading it all unless it is piped to.
 * Without `expressions`, no member is known.
 */
static bool reads_known_members(const struct expressions *expressions, const char *code)
{
    static const char *const inputless[] = {"if", "then", "elif",  "else", "end",   "and",   "or",
                                            "as", "true", "false", "null", "range", "error", NULL};
    for (char before = '(', last = ' '; *code; last = *code++) {
        const bool is_path = *code == '.' && !strchr(NAME_CHARACTERS ")]", last);
        const bool is_word = g_ascii_isalpha(*code) && !strchr(NAME_CHARACTERS "$.", last);
        g_autofree char *name = g_strndup(code + is_path, strspn(code + is_path, NAME_CHARACTERS));
        if (is_path ? !has_member(expressions, name)
                    : is_word && before != '|' && text_choice(name, inputless) < 0)
            return false;
        if (*code == '"' && !(code = string_end(code)))
            return false;
        if (*code != ' ')
            before = *code;
    }
    return true;
}

bool expression_reads_data(const struct expression *expression)
{
    return !expression->variable &&
           (expression->steps || !reads_known_members(NULL, expression->code));
}

bool expression_is_foreseen(const struct expressions *expressions,
                            const struct expression *expression, const struct scope *scope)
{
    const GPtrArray *names = expression->filter ? expression->filter->scanned.variables : NULL;
    for (guint i = 0; names && i < names->len; i++)
        if (!has_variable(scope, names->pdata[i]))
            return false;
    if (expression->variable)
        return has_variable(scope, expression->variable);
    if (!expressions->scene->context->awaited)
        return true;
    if (expression->steps)
        return has_member(expressions, json_string_value(json_array_get(expression->steps, 0)));
    return reads_known_members(expressions, expression->code);
}
