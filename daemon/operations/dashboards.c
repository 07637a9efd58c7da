/* Dashboards, their data, and the templates that they are made from. */
#include "operations/functions.h"

#include "base/json.h"
#include "library/layout_root.h"
#include "library/rehearsal.h"
#include "library/templates.h"
#include "operations/answers.h"
#include "sources/status_json.h"
#include "store/documents.h"

bool run_list_templates(const struct call *call, struct result *result, struct problem *problem)
{
    (void)call;
    (void)problem;
    return result_set(result, templates_list());
}

bool run_get_layout_schema(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, worker_layout_schema(call->sign->worker, problem));
}

bool run_list_dashboards(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, json_pack("{s:o}", "dashboards",
                                        library_list_dashboards(call->sign->library, problem)));
}

bool run_get_dashboard(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result,
                      library_get_dashboard(call->sign->library, call->name, result->tag, problem));
}

/* `kind` says whether it was the dashboard or its data that was stored. */
static bool answer_saved(const struct call *call, const char *kind, const struct warnings *warnings,
                         struct result *result)
{
    displays_notice(call->sign->displays, kind, call->name);
    sign_announce(call->sign, EVENT_DASHBOARD, call->name, false);
    return result_set(result, json_pack("{s:s, s:o}", "name", call->name, "warnings",
                                        warnings_to_json(warnings)));
}

static bool is_pinned(void *displays, const char *name, const char *dashboard)
{
    struct display *display = displays_find(displays, name);
    return display && display_is_pinned_to(display, dashboard);
}

static void warn_of_refresh(struct sign *sign, const json_t *layout, struct warnings *warnings)
{
    char scratch[32];
    struct cadence refresh = {0};
    cadence_parse(dashboard_refresh(layout, scratch), &refresh, &(struct problem){0});
    const struct config *config = sign_config(sign);
    for (size_t i = 0; i < config->display_count; i++)
        warn_of_pace(warnings, "refresh", cadence_shortest_gap(&refresh), &config->displays[i]);
    config_release(config);
}

/* The caller frees `draft` and `verdict`, after a failure too. */
static bool examine(const struct call *call, bool patient, struct draft *draft,
                    struct verdict *verdict, struct problem *problem)
{
    struct sign *sign = call->sign;
    if (!library_draft_dashboard(sign->library, call->name, call->body, draft, problem))
        return false;
    const struct rehearsal rehearsal = {call->name, draft->layout, patient, is_pinned,
                                        sign->displays};
    if (!library_rehearse(sign->library, &rehearsal, verdict, problem))
        return false;
    warn_of_refresh(sign, draft->layout, &verdict->warnings);
    return true;
}

bool run_check_dashboard(const struct call *call, struct result *result, struct problem *problem)
{
    struct draft draft;
    struct verdict verdict = {0};
    const bool ok =
        examine(call, true, &draft, &verdict, problem) &&
        result_set(result, json_pack("{s:o, s:o}", "faults", warnings_to_json(&verdict.faults),
                                     "warnings", warnings_to_json(&verdict.warnings)));
    verdict_free(&verdict);
    draft_free(&draft);
    return ok;
}

static bool answer_verdict(const struct call *call, const struct verdict *verdict,
                           struct result *result)
{
    struct warnings warnings = {0};
    for (const char *fault = NULL; (fault = warnings_next(&verdict->faults, fault));)
        warnings_add(&warnings, "it cannot be drawn: %s", fault);
    warnings_add_all(&warnings, &verdict->warnings);
    const bool ok = answer_saved(call, KIND_DASHBOARD, &warnings, result);
    warnings_free(&warnings);
    return ok;
}

bool run_put_dashboard(const struct call *call, struct result *result, struct problem *problem)
{
    bool strict;
    const char *given = json_member_text(call->parameters, "strict", "false");
    if (!text_to_boolean(given, &strict))
        return problem_set(problem, PROBLEM_MALFORMED,
                           "strict is \"%.80s\", but must be true or false", given);
    struct draft draft;
    struct verdict verdict = {0};
    const bool ok =
        examine(call, strict, &draft, &verdict, problem) &&
        (!strict || verdict_accepts(&verdict, problem)) &&
        library_put_dashboard(call->sign->library, call->name, &draft, &call->precondition,
                              result->tag, &result->created, problem) &&
        answer_verdict(call, &verdict, result);
    verdict_free(&verdict);
    draft_free(&draft);
    return ok;
}

bool run_delete_dashboard(const struct call *call, struct result *result, struct problem *problem)
{
    (void)result;
    struct sign *sign = call->sign;
    if (!library_delete_dashboard(sign->library, call->name, &call->precondition, is_pinned,
                                  sign->displays, problem))
        return false;
    sign_announce(sign, EVENT_DASHBOARD, call->name, true);
    return true;
}

/* All that its expressions see, the pushed part of that, and the status of each source. */
static json_t *describe_data(const json_t *layout, json_t *pushed, const struct rendering *gathered)
{
    json_t *data = json_object();
    json_object_update(data, json_object_get(layout, "data"));
    json_object_update(data, gathered->data);
    return json_pack("{s:o, s:O, s:o}", "data", data, "pushed", pushed, "sources",
                     source_statuses_to_json(&gathered->sources));
}

bool run_get_dashboard_data(const struct call *call, struct result *result, struct problem *problem)
{
    struct sign *sign = call->sign;
    /* Sources depend on the zone and the language, which all displays share. */
    const struct config *config = sign_config(sign);
    const struct target target = {config, &config->displays[0], .reuse_ms = PREVIEW_REUSE_MS};
    struct content content = CONTENT_EMPTY;
    struct rendering gathered = {0};
    json_t *layout = library_get_dashboard(sign->library, call->name, NULL, problem);
    json_t *pushed =
        layout ? library_get_data(sign->library, call->name, result->tag, problem) : NULL;
    const bool ok = pushed && content_of_dashboard(sign->library, call->name, &content, problem) &&
                    compose_gather(sign->composer, &target, &content, &gathered, problem) &&
                    result_set(result, describe_data(layout, pushed, &gathered));
    json_decref(pushed);
    json_decref(layout);
    rendering_free(&gathered);
    content_free(&content);
    config_release(config);
    return ok;
}

bool run_put_dashboard_data(const struct call *call, struct result *result, struct problem *problem)
{
    return library_put_data(call->sign->library, call->name, call->body, &call->precondition,
                            result->tag, problem) &&
           answer_saved(call, KIND_DATA, &(struct warnings){0}, result);
}
