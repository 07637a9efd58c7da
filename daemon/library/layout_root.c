#include "library/layout_root.h"

#include "base/json.h"
#include "library/templates.h"

/* Layouts take their keys in any letter case. */
static const json_t *member(const json_t *document, const char *wanted)
{
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)document, key, value)
        if (text_choice(key, (const char *const[]){wanted, NULL}) == 0 && !json_is_null(value))
            return value;
    return NULL;
}

const json_t *dashboard_sources(const json_t *dashboard)
{
    return member(dashboard, "sources");
}

json_t *dashboard_slides(const json_t *dashboard)
{
    return json_object_get(member(dashboard, "settings"), "assets");
}

const char *dashboard_refresh(const json_t *dashboard, char scratch[32])
{
    const json_t *refresh = member(dashboard, "refresh");
    if (!refresh)
        return json_object_size(dashboard_sources(dashboard)) > 0 ? "15m" : "1d";
    const char *text = json_scalar_text(refresh, scratch);
    return text ? text : "";
}

static bool has_valid_sources(struct sources *sources, const json_t *dashboard,
                              struct problem *problem)
{
    const struct source_set *set;
    if (!source_set_parse(dashboard_sources(dashboard), &set, problem))
        return false;
    const bool ok = sources_validate(sources, set, problem);
    source_set_release(set);
    return ok;
}

json_t *dashboard_expand(json_t *document, struct problem *problem)
{
    if (!json_is_object(document)) {
        problem_set(problem, PROBLEM_UNUSABLE,
                    "a dashboard is a JSON object: a layout, or {\"template\": NAME, ...}");
        return NULL;
    }
    const bool is_request =
        member(document, "template") && !member(document, "type") && !member(document, "children");
    return is_request ? templates_expand(document, problem) : json_incref(document);
}

json_t *dashboard_prepare(struct sources *sources, json_t *document, struct problem *problem)
{
    json_t *dashboard = dashboard_expand(document, problem);
    if (!dashboard)
        return NULL;

    char scratch[32];
    struct cadence cadence;
    if (!cadence_parse(dashboard_refresh(dashboard, scratch), &cadence, problem))
        text_copy(problem->path, sizeof problem->path, "$.refresh");
    else if (has_valid_sources(sources, dashboard, problem))
        return dashboard;
    json_decref(dashboard);
    return NULL;
}

json_t *dashboard_check(struct worker *worker, const json_t *dashboard, struct problem *problem)
{
    struct spool text = SPOOL_EMPTY;
    json_t *verdict = json_write_spool(dashboard, &text, problem)
                          ? worker_check_layout(worker, &text, problem)
                          : NULL;
    spool_close(&text);
    if (!verdict)
        return NULL;
    json_t *assets = json_array();
    json_array_extend(assets, json_object_get(verdict, "assets"));
    json_decref(verdict);
    json_array_extend(assets, dashboard_slides(dashboard));
    const char *name;
    json_t *source;
    json_object_foreach ((json_t *)dashboard_sources(dashboard), name, source)
        if (json_is_string(json_object_get(source, "asset")))
            json_array_append(assets, json_object_get(source, "asset"));
    if (!assets)
        problem_no_memory(problem);
    return assets;
}

json_t *dashboard_facts(struct worker *worker, const json_t *dashboard, const json_t *setup,
                        struct problem *problem)
{
    char scratch[32];
    json_t *assets = worker ? dashboard_check(worker, dashboard, problem) : NULL;
    if (worker && !assets)
        return NULL;
    json_t *facts = json_pack(
        "{s:s, s:s?, s:O*, s:o*}", "refresh", dashboard_refresh(dashboard, scratch), "template",
        json_member_text(dashboard, "template", NULL), "setup", setup, "assets", assets);
    if (!facts)
        problem_no_memory(problem);
    return facts;
}
