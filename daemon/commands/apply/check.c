/* Whatever the sign would refuse, found before anything is changed. */
#include "commands/apply/plan.h"

#include "base/json.h"
#include "base/spelling.h"
#include "library/layout_root.h"
#include "library/usage.h"
#include "schedule/playlist.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool remains(const struct item *item)
{
    return item && item->action != ACTION_DELETE && (item->wanted || item->listed);
}

static bool check_quota(const struct plan *plan, struct problem *problem)
{
    int64_t bytes = plan->asset_bytes;
    for (size_t i = 0; i < plan->count; i++) {
        const struct item *item = &plan->items[i];
        if (item->sort != SORT_ASSET || !item_is_sent(item))
            continue;
        bytes += json_member_integer(item->wanted, "size", 0) -
                 json_member_integer(item->listed, "size", 0);
        if (bytes > plan->asset_quota)
            return problem_set(problem, PROBLEM_DISK_FULL,
                               "with %s, and before any is pruned, the assets would take %" PRId64
                               " bytes of their quota of %" PRId64
                               "; delete some first, or raise asset_storage in [limits]",
                               item->name, bytes, plan->asset_quota);
    }
    return true;
}

/* Adds to its facts. Where this machine's limits or modules fall short, the sign's may not. */
static bool inspect_asset(const struct plan *plan, const struct item *item, struct problem *problem)
{
    struct buffer body = {0};
    struct spool file = SPOOL_EMPTY;
    const bool read =
        plan_body(plan, item, &body, problem) && spool_append(&file, body.data, body.size, problem);
    buffer_free(&body);
    json_t *facts = read ? worker_inspect_asset(plan->worker, &file, problem) : NULL;
    spool_close(&file);
    if (facts)
        return json_object_update_new(item->wanted, facts) == 0 || problem_no_memory(problem);
    return read && (problem->status == PROBLEM_TOO_LARGE || problem->status >= PROBLEM_INTERNAL);
}

static bool is_quoted(const char *text, const char *word)
{
    char quoted[300];
    snprintf(quoted, sizeof quoted, "\"%s\"", word);
    return word[0] && strcasestr(text, quoted);
}

/* Such a fault is judged again when the dashboard is stored, after the assets. */
static bool names_coming_asset(const struct plan *plan, const char *fault)
{
    /* What follows may suggest another name. */
    char cause[sizeof((struct problem){0}).detail];
    snprintf(cause, sizeof cause, "%.*s", (int)strcspn(fault, ";"), fault);
    for (size_t i = 0; i < plan->count; i++) {
        const struct item *item = &plan->items[i];
        if (item->sort == SORT_ASSET && item_is_sent(item) &&
            (is_quoted(cause, item->name) ||
             is_quoted(cause, json_member_text(item->wanted, "family", ""))))
            return true;
    }
    return false;
}

static bool can_be_drawn(const struct plan *plan, const struct item *item, struct problem *problem)
{
    struct buffer body = {0};
    json_t *verdict = plan_body(plan, item, &body, problem)
                          ? plan_send(plan, item, "/check",
                                      &(struct remote_request){"POST", .body = &body}, problem)
                          : NULL;
    buffer_free(&body);
    bool ok = verdict != NULL;
    const json_t *faults = json_object_get(verdict, "faults");
    for (size_t i = 0; ok && i < json_array_size(faults); i++) {
        const char *fault = json_string_value(json_array_get(faults, i));
        ok = !fault || names_coming_asset(plan, fault) ||
             problem_set(problem, PROBLEM_UNUSABLE, "it cannot be drawn: %s", fault);
    }
    json_decref(verdict);
    return ok;
}

static bool keeps_its_assets(const struct plan *plan, const struct item *dashboard,
                             struct problem *problem)
{
    const json_t *layout = dashboard->layout ? dashboard->layout : dashboard->present;
    json_t *names = NULL;
    bool ok = true;
    for (size_t i = 0; ok && layout && i < plan->count; i++) {
        const struct item *asset = &plan->items[i];
        if (asset->sort != SORT_ASSET || asset->action != ACTION_DELETE)
            continue;
        names = names ? names : dashboard_check(plan->worker, layout, problem);
        ok = names && usage_is_unnamed(asset->listed, names, dashboard->name, problem);
    }
    json_decref(names);
    return ok;
}

static bool is_unpinned(const struct plan *plan, const struct item *dashboard,
                        struct problem *problem)
{
    for (size_t i = 0; i < plan->count; i++) {
        const struct item *item = &plan->items[i];
        if (item->sort == SORT_PLAYLIST && !item_is_sent(item) &&
            strcmp(json_member_text(item->listed, "pinned", ""), dashboard->name) == 0)
            return problem_set(problem, PROBLEM_CONFLICT,
                               "it is pinned to the display \"%s\"; unpin it, or give it a file",
                               item->name);
    }
    return true;
}

static bool check_dashboard(const struct plan *plan, const struct item *item,
                            struct problem *problem)
{
    if (item->action == ACTION_DELETE)
        return is_unpinned(plan, item, problem);
    return (!item_is_sent(item) || can_be_drawn(plan, item, problem)) &&
           keeps_its_assets(plan, item, problem);
}

/* Names the nearest of those that will be there. */
static bool refuse_missing(const struct plan *plan, enum sort sort, const char *name,
                           struct problem *problem)
{
    const char *word = sort == SORT_PLAYLIST ? "display" : sort_names[sort].word;
    const struct item *pruned = plan_find(plan, sort, name);
    if (pruned && pruned->action == ACTION_DELETE)
        return problem_set(problem, PROBLEM_CONFLICT,
                           "it needs the %s \"%s\", which has no file and would be pruned", word,
                           name);
    const char **names = calloc(plan->count + 1, sizeof *names), **next = names;
    if (!names)
        return problem_no_memory(problem);
    for (size_t i = 0; i < plan->count; i++) {
        const struct item *item = &plan->items[i];
        if (item->sort == sort && (sort == SORT_PLAYLIST ? item->listed != NULL : remains(item)))
            *next++ = item->name;
    }
    if (names[0])
        spelling_unknown(problem, PROBLEM_UNUSABLE, word, name, names);
    else
        problem_set(problem, PROBLEM_UNUSABLE, "there is no %s named \"%s\"", word, name);
    free(names);
    return false;
}

static bool check_entry(const struct plan *plan, const struct playlist_item *entry, bool is_new,
                        struct problem *problem)
{
    const enum sort sort = entry->is_dashboard ? SORT_DASHBOARD : SORT_ASSET;
    const struct item *shown = plan_find(plan, sort, entry->name);
    if (!shown && !is_new)
        return true;
    if (!remains(shown))
        return refuse_missing(plan, sort, entry->name, problem);
    const json_t *facts = item_is_sent(shown) ? shown->wanted : shown->listed;
    return entry->is_dashboard ||
           strcmp(json_member_text(facts, "kind", "picture"), "picture") == 0 ||
           problem_set(problem, PROBLEM_UNUSABLE, "\"%s\" is not a picture", entry->name);
}

static bool check_playlist(const struct plan *plan, const struct item *item,
                           struct problem *problem)
{
    if (!item->listed)
        return refuse_missing(plan, SORT_PLAYLIST, item->name, problem);
    const json_t *document = item->wanted ? item->wanted : item->present;
    if (!document || item->action == ACTION_DELETE)
        return true;
    struct playlist playlist;
    bool ok = playlist_parse(document, &playlist, problem);
    for (int i = 0; ok && i < playlist.count; i++)
        ok = check_entry(plan, &playlist.items[i], item_is_sent(item), problem);
    playlist_free(&playlist);
    return ok;
}

static bool check_item(const struct plan *plan, const struct item *item, struct problem *problem)
{
    if (item->declared && item_is_sent(item))
        return problem_set(problem, PROBLEM_CONFLICT,
                           "it differs at %s, but is declared in a file on the sign; change or "
                           "remove that file and reload",
                           buffer_text(&item->differences));
    switch (item->sort) {
    case SORT_ASSET:
        return !item_is_sent(item) || inspect_asset(plan, item, problem);
    case SORT_DASHBOARD:
        return check_dashboard(plan, item, problem);
    case SORT_DATA:
        if (!remains(plan_find(plan, SORT_DASHBOARD, item->name)))
            return refuse_missing(plan, SORT_DASHBOARD, item->name, problem);
        return json_is_object(item->wanted) ||
               problem_set(problem, PROBLEM_UNUSABLE, "it must be a JSON object");
    default:
        return check_playlist(plan, item, problem);
    }
}

bool plan_check(const struct plan *plan, struct problem *problem)
{
    for (enum sort sort = 0; sort < SORT_COUNT; sort++)
        for (size_t i = 0; i < plan->count; i++)
            if (plan->items[i].sort == sort && !check_item(plan, &plan->items[i], problem))
                return item_blame(&plan->items[i], problem);
    return check_quota(plan, problem);
}
