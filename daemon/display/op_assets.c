/* Operations on stored pictures and fonts. */
#include "display/operations.h"

#include "base/json.h"
#include "display/library.h"
#include "library/layout_root.h"

#include <inttypes.h>
#include <string.h>

static int64_t quota_of(struct sign *sign)
{
    const struct config *config = sign_config(sign);
    const int64_t quota = config->limits.asset_bytes;
    config_release(config);
    return quota;
}

json_t *op_list_assets(struct sign *sign, struct problem *problem)
{
    json_t *assets = store_list_documents(sign->store, KIND_ASSET, problem);
    json_int_t used = 0;
    for (size_t i = 0; i < json_array_size(assets); i++)
        used += json_member_integer(json_array_get(assets, i), "size", 0);
    return assets ? json_pack("{s:o, s:I, s:I}", "assets", assets, "used_bytes", used,
                              "quota_bytes", (json_int_t)quota_of(sign))
                  : NULL;
}

json_t *op_get_asset(struct sign *sign, const char *name, struct spool *content,
                     struct problem *problem)
{
    return store_get_document(sign->store, KIND_ASSET, name, content, problem);
}

static bool fits_quota(struct sign *sign, const char *name, size_t size, struct problem *problem)
{
    int64_t used = 0;
    const int64_t quota = quota_of(sign);
    return store_measure_documents(sign->store, KIND_ASSET, name, &used, problem) &&
           (used + (int64_t)size <= quota ||
            problem_set(problem, PROBLEM_DISK_FULL,
                        "the file has %zu bytes, and assets already use %" PRId64
                        " of their quota of %" PRId64
                        "; delete some, or raise asset_storage in [limits]",
                        size, used, quota));
}

json_t *op_put_asset(struct sign *sign, const char *name, const struct spool *body, bool *created,
                     struct problem *problem)
{
    if (!text_check_name(name, KIND_ASSET, problem) || !fits_quota(sign, name, body->size, problem))
        return NULL;
    if (body->size == 0) {
        problem_set(problem, PROBLEM_MALFORMED,
                    "the body is empty; send a picture or a font (with curl: --data-binary @FILE)");
        return NULL;
    }
    json_t *facts = worker_inspect_asset(sign->worker, body, problem);
    if (!facts)
        return NULL;
    json_object_update_missing_new(facts,
                                   json_pack("{s:n, s:n, s:n}", "width", "height", "family"));

    bool existed = false;
    library_hold(sign->library);
    const bool ok = fits_quota(sign, name, body->size, problem) &&
                    library_has(sign, KIND_ASSET, name, &existed, problem) &&
                    store_put_document(sign->store, KIND_ASSET, name, facts, body, problem);
    json_t *entry = ok ? store_get_document(sign->store, KIND_ASSET, name, NULL, problem) : NULL;
    library_release(sign->library);
    json_decref(facts);
    *created = !existed;
    if (ok) {
        library_changed(sign, KIND_ASSET, name);
        events_announce_name(&sign->events, KIND_ASSET, name, false);
    }
    return entry;
}

/* A layout names a font by its asset's name or by its family. */
static bool is_unnamed(const json_t *asset, const json_t *names, const char *dashboard,
                       struct problem *problem)
{
    const char *name = json_member_text(asset, "name", "");
    const char *family = json_member_text(asset, "family", NULL);
    for (size_t i = 0; i < json_array_size(names); i++) {
        const char *used = json_string_value(json_array_get(names, i));
        if (used && (strcmp(used, name) == 0 || (family && strcasecmp(used, family) == 0)))
            return problem_set(problem, PROBLEM_CONFLICT,
                               "the asset \"%s\" is in use by the dashboard \"%s\"; change or "
                               "delete that first",
                               name, dashboard);
    }
    return true;
}

static bool no_dashboard_uses(struct sign *sign, const json_t *asset, struct problem *problem)
{
    json_t *stored = store_list_documents(sign->store, KIND_DASHBOARD, problem);
    bool ok = stored != NULL;
    for (size_t i = 0; ok && i < json_array_size(stored); i++) {
        const json_t *facts = json_array_get(stored, i);
        ok = is_unnamed(asset, json_object_get(facts, "assets"),
                        json_member_text(facts, "name", ""), problem);
    }
    json_decref(stored);

    json_t *declared = sign_declared(sign, KIND_DASHBOARD, NULL), *dashboard;
    const char *name;
    json_object_foreach (declared, name, dashboard) {
        struct problem broken;
        json_t *names = ok ? dashboard_check(sign->worker, dashboard, &broken) : NULL;
        ok = ok && is_unnamed(asset, names, name, problem);
        json_decref(names);
    }
    json_decref(declared);
    return ok;
}

bool op_delete_asset(struct sign *sign, const char *name, struct problem *problem)
{
    library_hold(sign->library);
    json_t *asset = store_get_document(sign->store, KIND_ASSET, name, NULL, problem);
    const bool ok = asset && library_is_unlisted(sign, KIND_ASSET, name, problem) &&
                    no_dashboard_uses(sign, asset, problem) &&
                    store_delete_document(sign->store, KIND_ASSET, name, problem);
    library_release(sign->library);
    json_decref(asset);
    if (ok) {
        library_changed(sign, KIND_ASSET, name);
        events_announce_name(&sign->events, KIND_ASSET, name, true);
    }
    return ok;
}
