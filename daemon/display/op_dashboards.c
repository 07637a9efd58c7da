/* Operations on stored layouts and their data. */
#include "display/operations.h"

#include "base/json.h"
#include "display/library.h"
#include "library/dashboards.h"
#include "library/templates.h"
#include "sources/status_json.h"

#include <string.h>

json_t *op_list_templates(struct sign *sign)
{
    (void)sign;
    return templates_list();
}

json_t *op_get_layout_schema(struct sign *sign, struct problem *problem)
{
    return worker_layout_schema(sign->worker, problem);
}

json_t *op_list_dashboards(struct sign *sign, struct problem *problem)
{
    return json_pack("{s:o}", "dashboards", library_list_dashboards(sign->library, problem));
}

json_t *op_get_dashboard(struct sign *sign, const char *name, struct problem *problem)
{
    return library_get_dashboard(sign->library, name, problem);
}

static json_t *warnings_for(struct sign *sign, const char *name)
{
    json_t *warnings = json_array();
    struct cadence cadence = {0};
    library_get_refresh(sign->library, name, &cadence, &(struct problem){0});
    const struct config *config = sign_config(sign);
    for (size_t i = 0; i < config->display_count; i++)
        library_warn_of_pace(warnings, "refresh", cadence_shortest_gap(&cadence),
                             &config->displays[i]);
    config_release(config);
    return warnings;
}

json_t *op_put_dashboard(struct sign *sign, const char *name, const struct spool *body,
                         bool *created, struct problem *problem)
{
    if (!library_put_dashboard(sign->library, name, body, created, problem))
        return NULL;
    library_changed(sign, KIND_DASHBOARD, name);
    events_announce_name(&sign->events, KIND_DASHBOARD, name, false);
    return json_pack("{s:s, s:o}", "name", name, "warnings", warnings_for(sign, name));
}

static bool is_pinned(void *sign, const char *name, const char *dashboard)
{
    struct display *display = display_enter(sign, name, &(struct problem){0});
    const bool pinned = display && strcmp(display->notes.pinned, dashboard) == 0;
    if (display)
        display_leave(display);
    return pinned;
}

bool op_delete_dashboard(struct sign *sign, const char *name, struct problem *problem)
{
    const bool ok = library_delete_dashboard(sign->library, name, is_pinned, sign, problem);
    if (ok)
        events_announce_name(&sign->events, KIND_DASHBOARD, name, true);
    return ok;
}

json_t *op_get_dashboard_data(struct sign *sign, const char *name, struct problem *problem)
{
    /* Sources depend on the zone and the language, which all displays share. */
    const struct config *config = sign_config(sign);
    const struct target target = {config, &config->displays[0], .preview = true};
    struct content content = CONTENT_EMPTY;
    struct rendering gathered = {0};
    json_t *layout = library_get_dashboard(sign->library, name, problem), *result = NULL;
    if (layout && content_of_dashboard(sign->library, name, &content, problem) &&
        compose_gather(sign->composer, &target, &content, &gathered, problem)) {
        json_t *data = json_object();
        json_object_update(data, json_object_get(layout, "data"));
        json_object_update(data, gathered.data);
        result = json_pack("{s:o, s:o}", "data", data, "sources",
                           source_statuses_to_json(&gathered.sources));
    }
    json_decref(layout);
    rendering_free(&gathered);
    content_free(&content);
    config_release(config);
    return result;
}

json_t *op_put_dashboard_data(struct sign *sign, const char *name, const struct spool *body,
                              struct problem *problem)
{
    if (!library_put_data(sign->library, name, body, problem))
        return NULL;
    library_changed(sign, KIND_DATA, name);
    events_announce_name(&sign->events, KIND_DASHBOARD, name, false);
    return json_pack("{s:s, s:[]}", "name", name, "warnings");
}
