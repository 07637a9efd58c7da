/*
 * A file in conf/dashboards/ is {"title", "description", "settings", "dashboard"}. Within its
 * dashboard, {"$part": NAME} stands for a member of parts.json, with the other keys laid over it.
 * {"$setting": NAME} stands for a setting, in "sources" and "refresh" only: the layout reads
 * .settings from its data, so that no user's text is ever taken for an expression.
 */
#include "library/templates.h"

#include "base/embed.h"
#include "base/json.h"
#include "base/spelling.h"
#include "base/text.h"
#include "library/template_settings.h"
#include "sources/kinds.h"

#include <stdio.h>
#include <string.h>

EMBED_FILE(parts_file, "conf/dashboards/parts.json");
EMBED_FILE(weather_file, "conf/dashboards/weather.json");
EMBED_FILE(agenda_file, "conf/dashboards/agenda.json");
EMBED_FILE(month_file, "conf/dashboards/month.json");
EMBED_FILE(room_file, "conf/dashboards/room.json");
EMBED_FILE(news_file, "conf/dashboards/news.json");
EMBED_FILE(table_file, "conf/dashboards/table.json");
EMBED_FILE(photos_file, "conf/dashboards/photos.json");

static const char *const names[] = {"weather", "agenda", "month",  "room",
                                    "news",    "table",  "photos", NULL};
static const char *const files[] = {weather_file, agenda_file, month_file, room_file,
                                    news_file,    table_file,  photos_file};
static const char *const request_keys[] = {"template", "settings", "title",   "refresh", "language",
                                           "sources",  "data",     "$schema", NULL};

json_t *templates_list(void)
{
    json_t *list = json_array();
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        json_t *file = json_loads(files[i], 0, NULL), *setting;
        json_t *entry = json_pack("{s:s}", "name", names[i]);
        json_t *blanks =
            json_pack("{s:b, s:n, s:n, s:n}", "required", false, "default", "help", "choices");
        size_t index;
        json_array_foreach (json_object_get(file, "settings"), index, setting)
            json_object_update_missing(setting, blanks);
        json_object_del(file, "dashboard");
        json_object_update_new(entry, file);
        json_array_append_new(list, entry);
        json_decref(blanks);
    }
    return json_pack("{s:o}", "templates", list);
}

static void insert_parts(json_t *node, const json_t *parts)
{
    const char *key;
    size_t index;
    json_t *member;
    for (const char *name; (name = json_member_text(node, "$part", NULL));) {
        json_t *part = json_deep_copy(json_object_get(parts, name));
        json_object_del(node, "$part");
        json_object_update_missing_new(node, part);
    }
    json_object_foreach (node, key, member)
        insert_parts(member, parts);
    json_array_foreach (node, index, member)
        insert_parts(member, parts);
}

static void insert_settings(json_t *object, const json_t *settings)
{
    const char *key;
    json_t *member;
    void *next;
    json_object_foreach_safe (object, next, key, member) {
        json_t *value = json_object_get(settings, json_member_text(member, "$setting", ""));
        if (json_is_null(value))
            json_object_del(object, key);
        else if (value)
            json_object_set(object, key, value);
    }
}

/* In place of a link, a setting may name a stored sheet or calendar. */
static void add_source(json_t *sources, const char *name, json_t *source)
{
    json_t *url = json_object_get(source, "url");
    const struct source_kind *kind =
        source_kind_find(json_member_text(source, "type", NULL), &(struct problem){0});
    if (kind && source_kind_key(kind, "asset", &(struct problem){0}) && json_is_string(url) &&
        text_check_name(json_string_value(url), "asset", &(struct problem){0})) {
        json_object_set(source, "asset", url);
        json_object_del(source, "url");
    }
    json_object_set_new(sources, name, source);
}

static bool has_document(const json_t *source)
{
    return json_object_get(source, "content") || json_object_get(source, "asset");
}

/* A list of URLs makes a source of each: calendar, calendar2... No URL makes none. */
static void add_sources(json_t *sources, const char *name, json_t *source, bool needs_url)
{
    json_t *urls = json_object_get(source, "url");
    for (size_t i = 0; i < json_array_size(urls); i++) {
        char numbered[NAME_MAX_LENGTH + 1];
        json_t *copy = json_deep_copy(source);
        snprintf(numbered, sizeof numbered, "%s%zu", name, i + 1);
        json_object_set(copy, "url", json_array_get(urls, i));
        add_source(sources, i == 0 ? name : numbered, copy);
    }
    if (!json_is_array(urls) && (urls || !needs_url || has_document(source)))
        add_source(sources, name, json_incref(source));
}

static json_t *build_sources(json_t *shipped, const json_t *settings, const json_t *request)
{
    json_t *sources = json_object(), *source;
    json_t *own = json_deep_copy(json_object_get(request, "sources"));
    const char *name;
    json_object_foreach (shipped, name, source) {
        const bool needs_url = json_object_get(source, "url");
        json_t *changes = json_object_get(own, name);
        insert_settings(source, settings);
        if (json_object_update(source, changes) == 0)
            json_object_del(own, name);
        /* Data in the request takes the place of the source. */
        if (!json_object_get(json_object_get(request, "data"), name))
            add_sources(sources, name, source, needs_url);
    }
    json_object_update_recursive(sources, own);
    json_decref(own);
    return sources;
}

static bool check_request(const json_t *request, struct problem *problem)
{
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)request, key, value) {
        const int index = text_choice(key, request_keys);
        if (index < 0 || strcmp(key, request_keys[index]) != 0)
            return spelling_unknown(problem, PROBLEM_UNUSABLE, "key beside \"template\"", key,
                                    request_keys);
        if ((strcmp(key, "sources") == 0 || strcmp(key, "data") == 0) && !json_is_object(value))
            return problem_set(problem, PROBLEM_UNUSABLE, "\"%s\" must be an object", key);
    }
    return true;
}

/* Required settings say where the data is, so a request that brings its own needs none. */
static bool check_required(const json_t *file, const json_t *settings, const json_t *request,
                           struct problem *problem)
{
    const char *name;
    size_t index;
    json_t *source, *setting;
    json_object_foreach (json_object_get(json_object_get(file, "dashboard"), "sources"), name,
                         source)
        if (json_object_get(json_object_get(request, "data"), name) ||
            has_document(json_object_get(json_object_get(request, "sources"), name)))
            return true;
    json_array_foreach (json_object_get(file, "settings"), index, setting) {
        name = json_member_text(setting, "name", "");
        if (json_is_true(json_object_get(setting, "required")) &&
            json_is_null(json_object_get(settings, name))) {
            problem_set(problem, PROBLEM_UNUSABLE, "the setting \"%s\" is missing. %s", name,
                        json_member_text(setting, "help", ""));
            return settings_blame(name, problem);
        }
    }
    return true;
}

static json_t *build(json_t *file, json_t *settings, const json_t *request, const char *name)
{
    json_t *layout = json_object_get(file, "dashboard");
    json_t *parts = json_loads(parts_file, 0, NULL);
    insert_parts(layout, parts);
    insert_settings(layout, settings);
    json_decref(parts);

    json_t *dashboard = json_deep_copy(request), *data = json_object();
    json_object_set_new(dashboard, "template", json_string(name));
    json_object_update_missing_new(dashboard, json_pack("{s:{}}", "settings"));
    json_object_set_new(dashboard, "sources",
                        build_sources(json_object_get(layout, "sources"), settings, request));
    json_object_update(data, json_object_get(layout, "data"));
    json_object_update(data, json_object_get(dashboard, "data"));
    json_object_set(data, "settings", settings);
    json_object_set_new(dashboard, "data", data);
    json_object_update_missing(dashboard, layout);
    return dashboard;
}

/* The templates' expressions for it use only the data, so they are safe in an edited layout too. */
void templates_add_redraw_times(json_t *layout)
{
    const int index = text_choice(json_member_text(layout, "template", ""), names);
    const char *key;
    json_t *value;
    json_object_foreach (layout, key, value)
        if (text_choice(key, (const char *const[]){"redraw_at", "redrawat", "redraw at", NULL}) >=
            0)
            return;
    json_t *file =
        index >= 0 && strstr(files[index], "redraw_at") ? json_loads(files[index], 0, NULL) : NULL;
    json_object_set(layout, "redraw_at",
                    json_object_get(json_object_get(file, "dashboard"), "redraw_at"));
    json_decref(file);
}

json_t *templates_expand(const json_t *request, struct problem *problem)
{
    const char *name = json_member_text(request, "template", "");
    const int index = text_choice(name, names);
    if (index < 0) {
        spelling_unknown(problem, PROBLEM_UNUSABLE, "template", name, names);
        text_copy(problem->path, sizeof problem->path, "$.template");
        return NULL;
    }
    if (!check_request(request, problem))
        return NULL;
    problem_no_memory(problem);
    json_t *file = json_loads(files[index], 0, NULL), *dashboard = NULL;
    json_t *settings = file ? settings_resolve(json_object_get(file, "settings"),
                                               json_object_get(request, "settings"), problem)
                            : NULL;
    if (settings && check_required(file, settings, request, problem))
        dashboard = build(file, settings, request, names[index]);
    json_decref(settings);
    json_decref(file);
    return dashboard;
}
