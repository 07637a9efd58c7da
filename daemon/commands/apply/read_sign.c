/* What the sign has. */
#include "commands/apply/plan.h"

#include "base/json.h"
#include "base/version.h"

#include <string.h>

static json_t *get(const struct plan *plan, const char *path, struct problem *problem)
{
    return remote_send(&plan->remote, &(struct remote_request){"GET", .path = path}, problem);
}

static bool take_list(struct plan *plan, enum sort sort, const json_t *list,
                      struct problem *problem)
{
    size_t index;
    json_t *entry;
    json_array_foreach (list, index, entry) {
        struct item *item = plan_need(plan, sort, json_member_text(entry, "name", ""), problem);
        if (!item)
            return false;
        item->listed = json_incref(entry);
        item->declared = json_is_true(json_object_get(entry, "declared"));
    }
    return true;
}

static bool read_lists(struct plan *plan, struct problem *problem)
{
    json_t *displays = get(plan, "/v1/displays", problem);
    json_t *assets = displays ? get(plan, "/v1/assets", problem) : NULL;
    json_t *dashboards = assets ? get(plan, "/v1/dashboards", problem) : NULL;
    plan->same_release = strcmp(json_member_text(displays, "version", ""), EPAPERD_VERSION) == 0;
    plan->asset_bytes = json_member_integer(assets, "used_bytes", 0);
    plan->asset_quota = json_member_integer(assets, "quota_bytes", 0);
    const bool ok =
        dashboards &&
        take_list(plan, SORT_PLAYLIST, json_object_get(displays, "displays"), problem) &&
        take_list(plan, SORT_ASSET, json_object_get(assets, "assets"), problem) &&
        take_list(plan, SORT_DASHBOARD, json_object_get(dashboards, "dashboards"), problem);
    json_decref(dashboards);
    json_decref(assets);
    json_decref(displays);
    return ok;
}

static bool read_item(const struct plan *plan, struct item *item, struct problem *problem)
{
    struct remote_request request = {.method = item->sort == SORT_ASSET ? "HEAD" : "GET"};
    json_t *reply = plan_send(plan, item, "", &request, problem);
    if (!reply)
        return item_blame(item, problem);
    text_copy(item->etag, sizeof item->etag, request.etag);
    if (item->sort == SORT_PLAYLIST)
        item->declared = json_is_true(json_object_get(reply, "declared"));
    item->present = json_incref(item->sort == SORT_ASSET  ? item->listed
                                : item->sort == SORT_DATA ? json_object_get(reply, "pushed")
                                                          : reply);
    json_decref(reply);
    return item->etag[0] ||
           problem_set(problem, PROBLEM_UNUSABLE,
                       "%s sends no ETag; upgrade epaperd there, or let its proxy pass that header",
                       plan->remote.url);
}

bool plan_read_sign(struct plan *plan, struct problem *problem)
{
    bool ok = read_lists(plan, problem);
    for (size_t i = 0; ok && i < plan->count; i++) {
        struct item *item = &plan->items[i];
        const struct item *holder =
            item->sort == SORT_DATA ? plan_find(plan, SORT_DASHBOARD, item->name) : item;
        if (holder && holder->listed && (item->wanted || plan->prune))
            ok = read_item(plan, item, problem);
    }
    return ok;
}
