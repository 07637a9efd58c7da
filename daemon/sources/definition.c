#include "sources/definition.h"

#include "base/calendar.h"
#include "base/json.h"
#include "base/spelling.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { JSON = 1, CSV = 2, ICAL = 4, FEED = 8, WEATHER = 16, IMAGE = 32, SYSTEM = 64 };
enum { FETCHED = SYSTEM - 1, ANY = FETCHED | SYSTEM };

static const char *const types[] = {"json",    "csv",   "ical",   "feed",
                                    "weather", "image", "system", NULL};
static const char *const units[] = {"metric", "imperial", NULL};
static const char *const decimals[] = {".", ",", NULL};

static const struct key {
    const char *name;
    int types;
    enum { TEXT, CHOICE, WHOLE, NUMBER, DURATION, HEADERS, CHARACTER } kind;
    enum { FOR_REQUEST = 1, FOR_PARSER = 2, FOR_BOTH = 3, FOR_DAEMON = 4 } use;
    double least, most;
    const char *const *choices;
} keys[] = {
    {"type", ANY, CHOICE, FOR_BOTH, .choices = types},
    {"url", FETCHED, TEXT, .use = FOR_REQUEST},
    {"content", FETCHED & ~IMAGE, TEXT, .use = FOR_DAEMON},
    {"headers", FETCHED, HEADERS, .use = FOR_REQUEST},
    {"username", FETCHED, TEXT, .use = FOR_REQUEST},
    {"password", FETCHED, TEXT, .use = FOR_REQUEST},
    {"refresh", FETCHED, DURATION, .use = FOR_DAEMON},
    {"limit", CSV | ICAL | FEED, WHOLE, FOR_PARSER, .least = 1, .most = 10000},
    {"delimiter", CSV, CHARACTER, .use = FOR_PARSER},
    {"decimal", CSV, CHOICE, FOR_PARSER, .choices = decimals},
    {"header_row", CSV, WHOLE, FOR_PARSER, .least = 0, .most = 10000},
    {"encoding", JSON | CSV | ICAL | FEED, TEXT, .use = FOR_PARSER},
    {"days", ICAL, WHOLE, FOR_PARSER, .least = 1, .most = 3660},
    {"past_days", ICAL, WHOLE, FOR_PARSER, .least = 0, .most = 3660},
    {"latitude", WEATHER, NUMBER, FOR_BOTH, .least = -90, .most = 90},
    {"longitude", WEATHER, NUMBER, FOR_BOTH, .least = -180, .most = 180},
    {"units", WEATHER, CHOICE, FOR_BOTH, .choices = units},
};

static int type_of(const json_t *definition)
{
    const int index = text_choice(json_member_text(definition, "type", ""), types);
    return index < 0 ? 0 : 1 << index;
}

/* Also when written as text, with a decimal point or comma. */
static bool read_number(const json_t *value, double *number)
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

static bool check_value(const struct key *key, const json_t *value, struct problem *problem)
{
    char scratch[32];
    const char *text = json_scalar_text(value, scratch);
    double number;
    int64_t ms;
    if (key->kind == HEADERS)
        return check_headers(value, problem);
    if (key->kind == WHOLE || key->kind == NUMBER)
        return (read_number(value, &number) && number >= key->least && number <= key->most &&
                (key->kind == NUMBER || number == floor(number))) ||
               problem_set(problem, PROBLEM_UNUSABLE, "must be a %snumber from %g to %g",
                           key->kind == WHOLE ? "whole " : "", key->least, key->most);
    if (key->kind == DURATION)
        return calendar_parse_duration(text ? text : "", &ms, problem);
    if (!json_is_string(value))
        return problem_set(problem, PROBLEM_UNUSABLE, "must be text");
    if (key->kind == CHARACTER && (strlen(text) != 1 || strchr("\"\r\n", text[0])))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "must be one character, such as \";\" or \"\\t\"");
    return key->kind != CHOICE || text_choice(text, key->choices) >= 0 ||
           spelling_unknown(problem, PROBLEM_UNUSABLE, "value", text, key->choices);
}

static bool check_member(int type, const char *name, const json_t *value, struct problem *problem)
{
    const char *valid[COUNT_OF(keys) + 1] = {0};
    size_t count = 0;
    for (const struct key *key = keys; key < keys + COUNT_OF(keys); key++) {
        if (!(key->types & type))
            continue;
        if (strcmp(key->name, name) == 0)
            return check_value(key, value, problem) || problem_prefix(problem, "%s", name);
        valid[count++] = key->name;
    }
    return spelling_unknown(problem, PROBLEM_UNUSABLE, "key", name, valid);
}

bool definition_check(const json_t *definition, struct problem *problem)
{
    const char *name;
    json_t *value;
    if (!json_member_text(definition, "type", NULL))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "must be an object with a \"type\": json, csv, ical, feed, weather, "
                           "image or system");
    const int type = type_of(definition);
    if (!type) {
        spelling_unknown(problem, PROBLEM_UNUSABLE, "type",
                         json_member_text(definition, "type", ""), types);
        text_copy(problem->path, sizeof problem->path, "type");
        return false;
    }
    json_object_foreach ((json_t *)definition, name, value) {
        if (!check_member(type, name, value, problem)) {
            text_copy(problem->path, sizeof problem->path, name);
            return false;
        }
    }
    const bool has_url = json_object_get(definition, "url");
    if (!definition_is_fetched(definition))
        return !has_url ||
               problem_set(problem, PROBLEM_UNUSABLE, "give \"url\" or \"content\", not both");
    if (type == WEATHER)
        return (json_object_get(definition, "latitude") &&
                json_object_get(definition, "longitude")) ||
               problem_set(problem, PROBLEM_UNUSABLE, "needs a \"latitude\" and a \"longitude\"");
    return has_url || problem_set(problem, PROBLEM_UNUSABLE, "needs a \"url\"");
}

bool definition_is(const json_t *definition, const char *type)
{
    return type_of(definition) == 1 << text_choice(type, types);
}

bool definition_is_fetched(const json_t *definition)
{
    return type_of(definition) != SYSTEM && !json_object_get(definition, "content");
}

int64_t definition_refresh_ms(const json_t *definition)
{
    char scratch[32];
    const char *text = json_scalar_text(json_object_get(definition, "refresh"), scratch);
    struct problem ignored;
    int64_t ms;
    return text && calendar_parse_duration(text, &ms, &ignored) ? ms : 0;
}

static json_t *tidy_value(const struct key *key, const json_t *value)
{
    double number;
    if ((key->kind == WHOLE || key->kind == NUMBER) && read_number(value, &number))
        return key->kind == WHOLE ? json_integer((json_int_t)number) : json_real(number);
    const int choice = key->choices && json_is_string(value)
                           ? text_choice(json_string_value(value), key->choices)
                           : -1;
    return choice >= 0 ? json_string(key->choices[choice]) : json_deep_copy(value);
}

static json_t *members_for(const json_t *definition, unsigned use)
{
    json_t *members = json_object();
    for (const struct key *key = keys; key < keys + COUNT_OF(keys); key++) {
        const json_t *value = json_object_get(definition, key->name);
        if (value && (key->use & use))
            json_object_set_new(members, key->name, tidy_value(key, value));
    }
    return members;
}

void definition_identity(const json_t *definition, char identity[DIGEST_TEXT_SIZE])
{
    json_t *request = members_for(definition, FOR_REQUEST);
    char *text = json_dumps(request, JSON_COMPACT | JSON_SORT_KEYS);
    digest_hex(text ? text : "", text ? strlen(text) : 0, identity);
    free(text);
    json_decref(request);
}

json_t *definition_for_parser(const json_t *definition)
{
    return members_for(definition, FOR_PARSER);
}
