/* Operations on stored layouts and their data. */
#include "display/operations.h"

#include "base/json.h"
#include "display/library.h"
#include "library/layout_root.h"
#include "library/templates.h"

#include <string.h>

#define MOST_DASHBOARDS 2000
#define LARGEST_LISTED_SETUP 4096

json_t *op_list_templates(struct sign *sign)
{
    (void)sign;
    return templates_list();
}

json_t *op_get_layout_schema(struct sign *sign, struct problem *problem)
{
    return worker_layout_schema(sign->worker, problem);
}

static json_t *list_entry(const char *name, const json_t *source, bool declared)
{
    char scratch[32];
    return json_pack("{s:s, s:s, s:b, s:s?, s:O?, s:s?}", "name", name, "refresh",
                     dashboard_refresh(source, scratch), "declared", declared, "template",
                     json_member_text(source, "template", NULL), "setup",
                     declared ? NULL : json_object_get(source, "setup"), "updated_at",
                     declared ? NULL : json_member_text(source, "updated_at", NULL));
}

static void insert_by_name(json_t *list, json_t *entry)
{
    size_t at = json_array_size(list);
    while (at > 0 && strcmp(json_member_text(json_array_get(list, at - 1), "name", ""),
                            json_member_text(entry, "name", "")) > 0)
        at--;
    json_array_insert_new(list, at, entry);
}

json_t *op_list_dashboards(struct sign *sign, struct problem *problem)
{
    json_t *stored = store_list_documents(sign->store, KIND_DASHBOARD, problem);
    if (!stored)
        return NULL;
    json_t *declared = sign_declared(sign, KIND_DASHBOARD, NULL), *list = json_array(), *dashboard;
    const char *name;
    for (size_t i = 0; i < json_array_size(stored); i++) {
        name = json_member_text(json_array_get(stored, i), "name", "");
        if (!json_object_get(declared, name))
            json_array_append_new(list, list_entry(name, json_array_get(stored, i), false));
    }
    json_object_foreach (declared, name, dashboard)
        insert_by_name(list, list_entry(name, dashboard, true));
    json_decref(declared);
    json_decref(stored);
    return json_pack("{s:o}", "dashboards", list);
}

json_t *op_get_dashboard(struct sign *sign, const char *name, struct problem *problem)
{
    json_t *shared = library_read(sign, KIND_DASHBOARD, name, problem);
    json_t *dashboard = json_deep_copy(shared);
    if (shared && !dashboard)
        problem_no_memory(problem);
    json_decref(shared);
    return dashboard;
}

static json_t *warnings_for(struct sign *sign, const json_t *facts)
{
    json_t *warnings = json_array();
    struct problem ignored;
    struct cadence cadence;
    cadence_parse(json_member_text(facts, "refresh", ""), &cadence, &ignored);
    const struct config *config = sign_config(sign);
    for (size_t i = 0; i < config->display_count; i++)
        library_warn_of_pace(warnings, "refresh", cadence_shortest_gap(&cadence),
                             &config->displays[i]);
    config_release(config);
    return warnings;
}

static bool has_room(struct sign *sign, struct problem *problem)
{
    int64_t count = 0;
    return store_count_documents(sign->store, KIND_DASHBOARD, &count, problem) &&
           (count < MOST_DASHBOARDS ||
            problem_set(problem, PROBLEM_CONFLICT, "%d dashboards is the most; delete some",
                        MOST_DASHBOARDS));
}

/* The template and settings that a layout was made from, so that a form can change them later. */
static json_t *setup_of(const json_t *document, const json_t *dashboard)
{
    const bool was_expanded = document != dashboard;
    return was_expanded && json_dumpb(document, NULL, 0, JSON_COMPACT) <= LARGEST_LISTED_SETUP
               ? json_deep_copy(document)
               : NULL;
}

static json_t *store_dashboard(struct sign *sign, const char *name, const json_t *document,
                               const json_t *dashboard, bool *created, struct problem *problem)
{
    char scratch[32];
    json_t *assets = dashboard_check(sign->worker, dashboard, problem);
    if (!assets)
        return NULL;
    json_t *facts =
        json_pack("{s:s, s:s?, s:o*, s:o}", "refresh", dashboard_refresh(dashboard, scratch),
                  "template", json_member_text(dashboard, "template", NULL), "setup",
                  setup_of(document, dashboard), "assets", assets);
    bool existed = false;
    library_hold(sign->library);
    const bool ok = library_has(sign, KIND_DASHBOARD, name, &existed, problem) &&
                    (existed || has_room(sign, problem)) &&
                    library_write(sign, KIND_DASHBOARD, name, facts, dashboard, problem);
    if (ok) {
        sources_prune(
            sign->sources,
            &(struct source_query){.dashboard = name, .definitions = dashboard_sources(dashboard)});
        library_changed(sign, KIND_DASHBOARD, name);
        events_announce_name(&sign->events, KIND_DASHBOARD, name, false);
    }
    library_release(sign->library);
    *created = !existed;
    json_t *result =
        ok ? json_pack("{s:s, s:o}", "name", name, "warnings", warnings_for(sign, facts)) : NULL;
    json_decref(facts);
    return result;
}

json_t *op_put_dashboard(struct sign *sign, const char *name, const struct spool *body,
                         bool *created, struct problem *problem)
{
    if (!text_check_name(name, KIND_DASHBOARD, problem) ||
        !library_may_change(sign, KIND_DASHBOARD, name, problem))
        return NULL;
    json_t *document = library_parse(sign, body, problem);
    json_t *dashboard = document ? dashboard_prepare(sign->sources, document, problem) : NULL;
    json_t *result =
        dashboard ? store_dashboard(sign, name, document, dashboard, created, problem) : NULL;
    json_decref(dashboard);
    json_decref(document);
    return result;
}

static bool must_exist(struct sign *sign, const char *name, struct problem *problem)
{
    bool exists;
    return library_has(sign, KIND_DASHBOARD, name, &exists, problem) && exists;
}

bool op_delete_dashboard(struct sign *sign, const char *name, struct problem *problem)
{
    library_hold(sign->library);
    const bool ok = must_exist(sign, name, problem) &&
                    library_may_change(sign, KIND_DASHBOARD, name, problem) &&
                    library_is_unlisted(sign, KIND_DASHBOARD, name, problem) &&
                    store_delete_document(sign->store, KIND_DASHBOARD, name, problem);
    if (ok) {
        struct problem ignored;
        store_delete_document(sign->store, KIND_DATA, name, &ignored);
        sources_prune(sign->sources, &(struct source_query){.dashboard = name});
        events_announce_name(&sign->events, KIND_DASHBOARD, name, true);
    }
    library_release(sign->library);
    return ok;
}

json_t *op_get_dashboard_data(struct sign *sign, const char *name, struct problem *problem)
{
    json_t *dashboard = library_read(sign, KIND_DASHBOARD, name, problem);
    if (!dashboard)
        return NULL;
    /* Sources depend on the zone and the language, which all displays share. */
    const struct config *config = sign_config(sign);
    const struct canvas canvas = {sign, config, &config->displays[0], .preview = true};
    struct rendering gathered = {0};
    json_t *result = NULL;
    if (rendering_gather(&canvas, name, dashboard, &gathered, problem)) {
        json_t *data = json_object();
        json_object_update(data, json_object_get(dashboard, "data"));
        json_object_update(data, gathered.data);
        result = json_pack("{s:o, s:o}", "data", json_deep_copy(data), "sources",
                           gathered.sources ? json_deep_copy(gathered.sources) : json_object());
        json_decref(data);
    }
    rendering_free(&gathered);
    config_release(config);
    json_decref(dashboard);
    return result;
}

json_t *op_put_dashboard_data(struct sign *sign, const char *name, const struct spool *body,
                              struct problem *problem)
{
    json_t *data = must_exist(sign, name, problem) ? library_parse(sign, body, problem) : NULL;
    if (!data)
        return NULL;
    library_hold(sign->library);
    const bool ok = (json_is_object(data) ||
                     problem_set(problem, PROBLEM_UNUSABLE,
                                 "the data must be a JSON object, such as {\"values\": [1, 2]}")) &&
                    must_exist(sign, name, problem) &&
                    library_write(sign, KIND_DATA, name, NULL, data, problem);
    library_release(sign->library);
    json_decref(data);
    if (!ok)
        return NULL;
    library_changed(sign, KIND_DATA, name);
    events_announce_name(&sign->events, KIND_DASHBOARD, name, false);
    return json_pack("{s:s, s:[]}", "name", name, "warnings");
}
