#include "sources/kinds.h"

#include "base/sharing.h"
#include "base/spelling.h"
#include "base/text.h"
#include "sources/sheet_link.h"
#include "sources/system.h"
#include "sources/weather.h"

#include <string.h>

#define KEY(...) (&(const struct source_key){.name = __VA_ARGS__})
#define CHOICES(...) .choices = ((const char *const[]){__VA_ARGS__, NULL})
#define WHOLE(name, from, to)                                                                      \
    KEY(name, KEY_WHOLE, .for_reader = true, .least = (from), .most = (to))
#define DEGREES(name, bound)                                                                       \
    KEY(name, KEY_NUMBER, .identifies = true, .for_reader = true, .required = true,                \
        .least = -(bound), .most = (bound))

/* They do not identify, so that a kept forecast outlasts a change to a shipped dashboard. */
#define FIELDS(name, table) KEY(name, KEY_FIELDS, .for_reader = true, .fields = (table))

#define URL KEY("url", KEY_TEXT, .identifies = true, .required = true)
#define OPTIONAL_URL KEY("url", KEY_TEXT, .identifies = true)
#define CONTENT KEY("content", KEY_TEXT, .identifies = true)
#define ASSET KEY("asset", KEY_NAME, .identifies = true)
#define REQUEST_KEYS                                                                               \
    KEY("headers", KEY_HEADERS, .identifies = true),                                               \
        KEY("username", KEY_TEXT, .identifies = true),                                             \
        KEY("password", KEY_TEXT, .identifies = true), KEY("refresh", .form = KEY_DURATION)
#define LIMIT WHOLE("limit", 1, 10000)
#define ENCODING KEY("encoding", KEY_TEXT, .for_reader = true)

const struct source_kind source_kinds[] = {
    {"json", .keys = {URL, CONTENT, REQUEST_KEYS, ENCODING}},
    {"csv",
     {"xlsx", "ods", "sheet"},
     .keys = {URL, CONTENT, ASSET, REQUEST_KEYS, LIMIT,
              KEY("delimiter", KEY_LETTER, .for_reader = true),
              KEY("decimal", KEY_CHOICE, .for_reader = true, CHOICES(".", ",")),
              WHOLE("header_row", 0, 10000), KEY("sheet", KEY_TEXT, .for_reader = true), ENCODING},
     .complete_url = sheet_link_complete,
     .manner = {.advice_if_denied = SHARING_ADVICE}},
    {"ical",
     {"ics", "caldav"},
     .keys = {URL, CONTENT, ASSET, REQUEST_KEYS, LIMIT, ENCODING, WHOLE("days", 1, 3660),
              WHOLE("past_days", 0, 3660), KEY("owner", KEY_TEXT, .for_reader = true)},
     .manner = {.is_calendar = true}},
    {"feed", .keys = {URL, CONTENT, REQUEST_KEYS, LIMIT, ENCODING,
                      KEY("order", KEY_CHOICE, .for_reader = true, CHOICES("newest", "feed"))}},
    {"weather",
     .keys = {OPTIONAL_URL, CONTENT, REQUEST_KEYS, DEGREES("latitude", 90),
              DEGREES("longitude", 180),
              KEY("units", KEY_CHOICE, .identifies = true, .for_reader = true,
                  CHOICES("metric", "imperial")),
              FIELDS("current", weather_moment_fields), FIELDS("hours", weather_moment_fields),
              FIELDS("days", weather_day_fields)},
     .default_url = weather_default_url, .complete_url = weather_complete_url,
     .manner = {.is_rationed = true}},
    {"image", .keys = {URL, REQUEST_KEYS}, .is_picture = true},
    {"system", .compute = system_facts},
    {0},
};

#define KIND_COUNT (COUNT_OF(source_kinds) - 1)

static void ask_for_type(struct problem *problem)
{
    struct buffer list = {0};
    for (size_t i = 0; i < KIND_COUNT; i++) {
        const char *joint = i + 1 < KIND_COUNT ? ", " : " or ";
        buffer_printf(&list, "%s%s", i > 0 ? joint : "", source_kinds[i].name);
    }
    problem_set(problem, PROBLEM_UNUSABLE, "must be an object with a \"type\": %s",
                buffer_text(&list));
    buffer_free(&list);
}

const struct source_kind *source_kind_find(const char *name, struct problem *problem)
{
    if (!name) {
        ask_for_type(problem);
        return NULL;
    }
    const char *names[COUNT_OF(source_kinds)];
    for (size_t i = 0; i < COUNT_OF(source_kinds); i++)
        names[i] = source_kinds[i].name;
    const int index = text_choice(name, names);
    if (index >= 0)
        return &source_kinds[index];
    for (size_t i = 0; i < KIND_COUNT; i++)
        if (text_choice(name, source_kinds[i].aliases) >= 0)
            return &source_kinds[i];
    spelling_unknown(problem, PROBLEM_UNUSABLE, "type", name, names);
    text_copy(problem->path, sizeof problem->path, "type");
    return NULL;
}

const struct source_key *source_kind_key(const struct source_kind *kind, const char *name,
                                         struct problem *problem)
{
    const char *names[MOST_SOURCE_KEYS + 2] = {"type"};
    for (size_t i = 0; i < MOST_SOURCE_KEYS && kind->keys[i]; i++) {
        if (strcmp(kind->keys[i]->name, name) == 0)
            return kind->keys[i];
        names[i + 1] = kind->keys[i]->name;
    }
    spelling_unknown(problem, PROBLEM_UNUSABLE, "key", name, names);
    return NULL;
}
