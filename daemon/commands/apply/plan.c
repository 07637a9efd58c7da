#include "commands/apply/plan.h"

#include "base/file.h"
#include "base/json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const struct sort_names sort_names[SORT_COUNT] = {
    [SORT_ASSET] = {"asset", "assets", "/v1/assets/", ""},
    [SORT_DASHBOARD] = {"dashboard", "dashboards", "/v1/dashboards/", ""},
    [SORT_DATA] = {"data", "data", "/v1/dashboards/", "/data"},
    [SORT_PLAYLIST] = {"playlist", "playlists", "/v1/displays/", "/playlist"},
};

struct item *plan_find(const struct plan *plan, enum sort sort, const char *name)
{
    for (size_t i = 0; i < plan->count; i++)
        if (plan->items[i].sort == sort && strcmp(plan->items[i].name, name) == 0)
            return &plan->items[i];
    return NULL;
}

struct item *plan_need(struct plan *plan, enum sort sort, const char *name, struct problem *problem)
{
    struct item *item = plan_find(plan, sort, name);
    if (item || !text_check_name(name, sort_names[sort].word, problem))
        return item;
    struct item *items = reallocarray(plan->items, plan->count + 1, sizeof *items);
    if (!items) {
        problem_no_memory(problem);
        return NULL;
    }
    plan->items = items;
    item = &items[plan->count++];
    *item = (struct item){.sort = sort};
    text_copy(item->name, sizeof item->name, name);
    return item;
}

bool plan_body(const struct plan *plan, const struct item *item, struct buffer *body,
               struct problem *problem)
{
    if (item->sort != SORT_ASSET)
        return json_write_buffer(item->wanted, JSON_COMPACT | JSON_ENCODE_ANY, body) ||
               problem_no_memory(problem);
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s/%s", plan->folder, sort_names[SORT_ASSET].folder,
             item->name);
    return file_read(path, LARGEST_FILE, body, problem);
}

json_t *plan_send(const struct plan *plan, const struct item *item, const char *more,
                  struct remote_request *request, struct problem *problem)
{
    char path[URL_SIZE];
    const struct sort_names *names = &sort_names[item->sort];
    snprintf(path, sizeof path, "%s%s%s%s", names->before, item->name, names->after, more);
    request->path = path;
    json_t *reply = remote_send(&plan->remote, request, problem);
    request->path = NULL;
    return reply;
}

bool item_blame(const struct item *item, struct problem *problem)
{
    return problem_prefix(problem, "%s %s", sort_names[item->sort].word, item->name);
}

bool item_is_sent(const struct item *item)
{
    return item->action == ACTION_ADD || item->action == ACTION_CHANGE;
}

void plan_free(struct plan *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        struct item *item = &plan->items[i];
        buffer_free(&item->differences);
        json_decref(item->wanted);
        json_decref(item->layout);
        json_decref(item->listed);
        json_decref(item->present);
    }
    free(plan->items);
    if (plan->worker)
        worker_free(plan->worker);
}
