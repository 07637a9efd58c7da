#include "sources/definition_check.h"

#include "base/calendar.h"
#include "base/json.h"
#include "base/spelling.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

bool definition_read_number(const json_t *value, double *number)
{
    char scratch[32], text[32];
    const char *given = json_scalar_text(value, scratch);
    if (!given || !text_copy(text, sizeof text, given))
        return false;
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    return text_to_number(text, number);
}

static bool check_headers(const json_t *headers, struct problem *problem)
{
    static const char token[] = "!#$%&'*+-.^_`|~0123456789abcdefghijklmnopqrstuvwxyz"
                                "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    const char *name;
    json_t *value;
    if (!json_is_object(headers))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "must be an object, such as {\"Accept\": \"application/json\"}");
    json_object_foreach ((json_t *)headers, name, value) {
        char scratch[32];
        const char *text = json_scalar_text(value, scratch);
        if (!name[0] || name[strspn(name, token)])
            return problem_set(problem, PROBLEM_UNUSABLE, "\"%.80s\" is not a header's name", name);
        if (!text || strpbrk(text, "\r\n"))
            return problem_set(problem, PROBLEM_UNUSABLE, "%.80s must be one line of text", name);
    }
    return true;
}

bool definition_read_fields(const struct source_key *key, const json_t *list, uint32_t *chosen,
                            struct problem *problem)
{
    const char *names[32 + 1] = {0};
    for (size_t i = 0; i < 32 && key->fields[i].name; i++)
        names[i] = key->fields[i].name;
    *chosen = 0;
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *name = json_string_value(json_array_get(list, i));
        const int index = name ? text_choice(name, names) : -1;
        if (index < 0)
            return spelling_unknown(problem, PROBLEM_UNUSABLE, "member", name ? name : "", names);
        *chosen |= UINT32_C(1) << index;
    }
    return json_is_array(list) ||
           problem_set(problem, PROBLEM_UNUSABLE, "must be a list, such as [\"%s\", \"code\"]",
                       names[0]);
}

static bool check_value(const struct source_key *key, const json_t *value, struct problem *problem)
{
    char scratch[32];
    const char *text = json_scalar_text(value, scratch);
    double number;
    int64_t ms;
    if (key->form == KEY_HEADERS)
        return check_headers(value, problem);
    if (key->form == KEY_FIELDS)
        return definition_read_fields(key, value, &(uint32_t){0}, problem);
    if (key->form == KEY_WHOLE || key->form == KEY_NUMBER)
        return (definition_read_number(value, &number) && number >= key->least &&
                number <= key->most && (key->form == KEY_NUMBER || number == floor(number))) ||
               problem_set(problem, PROBLEM_UNUSABLE, "must be a %snumber from %g to %g",
                           key->form == KEY_WHOLE ? "whole " : "", key->least, key->most);
    if (key->form == KEY_DURATION)
        return calendar_parse_duration(text ? text : "", &ms, problem);
    if (!json_is_string(value))
        return problem_set(problem, PROBLEM_UNUSABLE, "must be text");
    if (key->form == KEY_NAME)
        return text_check_name(text, key->name, problem);
    if (key->form == KEY_LETTER && (strlen(text) != 1 || strchr("\"\r\n", text[0])))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "must be one character, such as \";\" or \"\\t\"");
    return key->form != KEY_CHOICE || text_choice(text, key->choices) >= 0 ||
           spelling_unknown(problem, PROBLEM_UNUSABLE, "value", text, key->choices);
}

static bool check_member(const struct source_kind *kind, const char *name, const json_t *value,
                         struct problem *problem)
{
    const struct source_key *key = source_kind_key(kind, name, problem);
    if (key && (check_value(key, value, problem) || problem_prefix(problem, "%s", name)))
        return true;
    text_copy(problem->path, sizeof problem->path, name);
    return false;
}

static bool check_required(const struct source_kind *kind, const json_t *written,
                           struct problem *problem)
{
    const bool has_content = json_object_get(written, "content"),
               has_asset = json_object_get(written, "asset");
    if (has_content && has_asset)
        return problem_set(problem, PROBLEM_UNUSABLE, "give \"asset\" or \"content\", not both");
    if (has_content || has_asset)
        return !json_object_get(written, "url") ||
               problem_set(problem, PROBLEM_UNUSABLE, "give \"url\" or \"%s\", not both",
                           has_asset ? "asset" : "content");
    struct buffer list = {0};
    bool complete = true;
    for (size_t i = 0; i < MOST_SOURCE_KEYS && kind->keys[i]; i++) {
        if (!kind->keys[i]->required)
            continue;
        buffer_printf(&list, "%sa \"%s\"", list.size ? " and " : "", kind->keys[i]->name);
        complete = complete && json_object_get(written, kind->keys[i]->name);
    }
    if (!complete)
        problem_set(problem, PROBLEM_UNUSABLE, "needs %s", buffer_text(&list));
    buffer_free(&list);
    return complete;
}

const struct source_kind *definition_check(const json_t *written, struct problem *problem)
{
    const struct source_kind *kind =
        source_kind_find(json_member_text(written, "type", NULL), problem);
    const char *name;
    json_t *value;
    if (!kind)
        return NULL;
    json_object_foreach ((json_t *)written, name, value)
        if (strcmp(name, "type") != 0 && !check_member(kind, name, value, problem))
            return NULL;
    return check_required(kind, written, problem) ? kind : NULL;
}
