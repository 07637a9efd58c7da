#include "library/template_settings.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/json.h"
#include "base/spelling.h"
#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_WORDS 32

bool settings_blame(const char *name, struct problem *problem)
{
    snprintf(problem->path, sizeof problem->path, "$.settings.%s", name);
    text_make_valid(problem->path);
    problem->status = PROBLEM_UNUSABLE;
    return false;
}

static json_t *read_number(const json_t *setting, char *text, struct problem *problem)
{
    const double least = json_number_value(json_object_get(setting, "min"));
    const double most = json_number_value(json_object_get(setting, "max"));
    const bool whole = json_member_integer(setting, "step", 0) == 1;
    char *comma = strchr(text, ',');
    double number;
    if (comma)
        *comma = '.';
    if (text_to_number(text, &number) && number >= least && number <= most &&
        (!whole || number == floor(number)))
        return whole ? json_integer((json_int_t)number) : json_real(number);
    problem_set(problem, PROBLEM_UNUSABLE, "must be a %snumber from %g to %g",
                whole ? "whole " : "", least, most);
    return NULL;
}

static json_t *read_choice(const json_t *setting, char *text, struct problem *problem)
{
    const json_t *choices = json_object_get(setting, "choices");
    const char *words[MOST_WORDS + 1] = {0};
    for (size_t i = 0; i < MOST_WORDS; i++)
        words[i] = json_string_value(json_array_get(choices, i));
    const int index = text_choice(text, words);
    if (index < 0)
        spelling_unknown(problem, PROBLEM_UNUSABLE, "value", text, words);
    return index < 0 ? NULL : json_string(words[index]);
}

static json_t *read_boolean(char *text, struct problem *problem)
{
    bool value;
    if (text_to_boolean(text, &value))
        return json_boolean(value);
    problem_set(problem, PROBLEM_UNUSABLE, "must be true or false");
    return NULL;
}

/* In seconds, which both a layout's arithmetic and "refresh" take. */
static json_t *read_duration(char *text, struct problem *problem)
{
    int64_t ms;
    if (!calendar_parse_duration(text, &ms, problem))
        return NULL;
    if (ms >= SECOND_MS)
        return json_integer(ms / SECOND_MS);
    problem_set(problem, PROBLEM_UNUSABLE, "must be a second or longer");
    return NULL;
}

static bool is_type(const json_t *setting, const char *type)
{
    return strcmp(json_member_text(setting, "type", ""), type) == 0;
}

/* A form sends a list as one text. A URL may hold a comma, so only line breaks part those. */
static json_t *split_list(const json_t *setting, char *text)
{
    json_t *list = json_array();
    const char *separators = is_type(setting, "urls") ? "\r\n" : ",\r\n";
    for (char *entry; (entry = strsep(&text, separators));)
        if (*(entry = text_trim(entry)))
            json_array_append_new(list, json_string(entry));
    return list;
}

static json_t *read_list(const json_t *list, struct problem *problem)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (!json_is_string(json_array_get(list, i))) {
            problem_set(problem, PROBLEM_UNUSABLE, "must be a list of texts");
            return NULL;
        }
    }
    return json_deep_copy(list);
}

static bool is_list(const json_t *setting)
{
    return is_type(setting, "urls") || is_type(setting, "assets") || is_type(setting, "list");
}

static json_t *read_text(const json_t *setting, char *text, struct problem *problem)
{
    if (!text[0])
        return json_null();
    if (is_list(setting))
        return split_list(setting, text);
    if (is_type(setting, "number"))
        return read_number(setting, text, problem);
    if (is_type(setting, "choice"))
        return read_choice(setting, text, problem);
    if (is_type(setting, "boolean"))
        return read_boolean(text, problem);
    return is_type(setting, "duration") ? read_duration(text, problem) : json_string(text);
}

/* Null for a value that is missing or empty. */
static json_t *read_value(const json_t *setting, const json_t *value, struct problem *problem)
{
    char scratch[32];
    if (!value || json_is_null(value))
        return json_null();
    if (json_is_array(value) && is_list(setting))
        return json_array_size(value) ? read_list(value, problem) : json_null();
    const char *text = json_scalar_text(value, scratch);
    if (!text) {
        problem_set(problem, PROBLEM_UNUSABLE, "must be %s",
                    is_list(setting) ? "a list of texts" : "a single value");
        return NULL;
    }
    char *copy = strdup(text);
    json_t *result = copy ? read_text(setting, text_trim(copy), problem) : NULL;
    if (!copy)
        problem_no_memory(problem);
    free(copy);
    return result;
}

static bool check_names(const json_t *declared, const json_t *given, struct problem *problem)
{
    const char *names[MOST_WORDS + 1] = {0}, *name;
    json_t *value;
    if (given && !json_is_null(given) && !json_is_object(given))
        return problem_set(problem, PROBLEM_UNUSABLE, "\"settings\" must be an object");
    for (size_t i = 0; i < MOST_WORDS; i++)
        names[i] = json_member_text(json_array_get(declared, i), "name", NULL);
    json_object_foreach ((json_t *)given, name, value) {
        const int index = text_choice(name, names);
        if (index < 0 || strcmp(name, names[index]) != 0) {
            spelling_unknown(problem, PROBLEM_UNUSABLE, "setting", name, names);
            return settings_blame(name, problem);
        }
    }
    return true;
}

json_t *settings_resolve(const json_t *declared, const json_t *given, struct problem *problem)
{
    if (!check_names(declared, given, problem))
        return NULL;
    json_t *resolved = json_object();
    for (size_t i = 0; i < json_array_size(declared); i++) {
        const json_t *setting = json_array_get(declared, i);
        const char *name = json_member_text(setting, "name", "");
        json_t *value = read_value(setting, json_object_get(given, name), problem);
        if (json_is_null(value))
            value = read_value(setting, json_object_get(setting, "default"), problem);
        if (!value) {
            problem_prefix(problem, "setting \"%s\"", name);
            settings_blame(name, problem);
            json_decref(resolved);
            return NULL;
        }
        json_object_set_new(resolved, name, value);
    }
    return resolved;
}
