#include "library/assets.h"

#include "base/json.h"
#include "library/usage.h"

#include <inttypes.h>
#include <string.h>

json_t *library_list_assets(struct library *library, struct problem *problem)
{
    return shelf_list(library, KIND_ASSET, problem);
}

json_t *library_get_asset(struct library *library, const char *name, struct spool *content,
                          char tag[TAG_SIZE], struct problem *problem)
{
    json_t *entry = shelf_get(library, KIND_ASSET, name, content, problem);
    if (entry && revision_tag(content, tag, problem))
        return entry;
    json_decref(entry);
    return NULL;
}

bool library_supply_asset(struct library *library, const char *name, struct spool *content,
                          struct problem *problem)
{
    json_t *entry = shelf_get(library, KIND_ASSET, name, content, problem);
    json_decref(entry);
    if (!entry && problem->status == PROBLEM_NOT_FOUND)
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "there is no asset named \"%.80s\"; PUT it to /v1/assets first", name);
    return entry != NULL;
}

bool library_has_picture(struct library *library, const char *name, struct problem *problem)
{
    json_t *facts = shelf_get(library, KIND_ASSET, name, NULL, problem);
    const bool ok =
        facts && (strcmp(json_member_text(facts, "kind", ""), "picture") == 0 ||
                  problem_set(problem, PROBLEM_UNUSABLE, "\"%s\" is not a picture", name));
    json_decref(facts);
    return ok;
}

static bool fits_quota(struct library *library, const char *name, size_t size,
                       struct problem *problem)
{
    int64_t used = 0;
    const int64_t quota = shelf_limits(library).asset_bytes;
    return store_measure_documents(library->store, KIND_ASSET, name, &used, problem) &&
           (used + (int64_t)size <= quota ||
            problem_set(problem, PROBLEM_DISK_FULL,
                        "the file has %zu bytes, and assets already use %" PRId64
                        " of their quota of %" PRId64
                        "; delete some, or raise asset_storage in [limits]",
                        size, used, quota));
}

json_t *library_put_asset(struct library *library, const char *name, const struct spool *body,
                          const struct precondition *precondition, char tag[TAG_SIZE],
                          bool *created, struct problem *problem)
{
    if (!text_check_name(name, KIND_ASSET, problem) ||
        !fits_quota(library, name, body->size, problem))
        return NULL;
    if (body->size == 0) {
        problem_set(problem, PROBLEM_MALFORMED,
                    "the body is empty; send the file (with curl: --data-binary @FILE)");
        return NULL;
    }
    json_t *facts = revision_tag(body, tag, problem)
                        ? worker_inspect_asset(library->worker, body, problem)
                        : NULL;
    if (!facts)
        return NULL;
    json_object_update_missing_new(facts,
                                   json_pack("{s:n, s:n, s:n}", "width", "height", "family"));

    bool existed = false;
    library_hold(library);
    const bool ok = shelf_admit(library, KIND_ASSET, name, precondition, problem) &&
                    fits_quota(library, name, body->size, problem) &&
                    shelf_has(library, KIND_ASSET, name, &existed, problem) &&
                    store_put_document(library->store, KIND_ASSET, name, facts, body, problem);
    json_t *entry = ok ? shelf_get(library, KIND_ASSET, name, NULL, problem) : NULL;
    library_release(library);
    json_decref(facts);
    *created = !existed;
    return entry;
}

static bool delete_if_unused(struct library *library, const char *name,
                             const struct precondition *precondition, const struct survey *survey,
                             struct problem *problem)
{
    json_t *asset = shelf_get(library, KIND_ASSET, name, NULL, problem);
    bool ok = asset && shelf_admit(library, KIND_ASSET, name, precondition, problem);
    for (size_t i = 0; ok && i < library->config->display_count; i++)
        ok = usage_is_unlisted(library, library->config->displays[i].name, KIND_ASSET, name,
                               problem);
    ok = ok && usage_no_dashboard_uses(library, asset, survey, problem) &&
         store_delete_document(library->store, KIND_ASSET, name, problem);
    json_decref(asset);
    return ok;
}

bool library_delete_asset(struct library *library, const char *name,
                          const struct precondition *precondition, struct problem *problem)
{
    bool exists, ok = shelf_has(library, KIND_ASSET, name, &exists, problem) && exists;
    for (bool settled = false; ok && !settled;) {
        struct survey survey;
        ok = survey_take(library, &survey, problem);
        library_hold(library);
        settled = survey_is_current(library, &survey);
        if (ok && settled)
            ok = delete_if_unused(library, name, precondition, &survey, problem);
        library_release(library);
        survey_free(&survey);
    }
    return ok;
}
