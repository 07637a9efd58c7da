/* What differs, and so what is to be done with each item. */
#include "commands/apply/plan.h"

#include "base/json.h"

#include <stdio.h>
#include <string.h>

#define MOST_NAMED 4
#define PATH_SIZE 256

/* Below these the order of members counts: it is that of variables, columns and slides. */
static const char *const ordered_keys[] = {"let", "rows", "data", "sources", NULL};

struct comparison {
    struct buffer *places;
    size_t count;
};

/* A reply gives a number to 15 digits. */
static bool is_same_scalar(const json_t *one, const json_t *other)
{
    char first[32], second[32];
    return json_is_real(one) && json_is_real(other)
               ? strcmp(json_scalar_text(one, first), json_scalar_text(other, second)) == 0
               : json_equal(one, other);
}

static void note(struct comparison *comparison, const char *path)
{
    if (++comparison->count <= MOST_NAMED)
        buffer_printf(comparison->places, "%s%s", comparison->count > 1 ? ", " : "", path);
}

static bool has_same_order(json_t *one, json_t *other)
{
    void *at = json_object_iter(other);
    const char *key;
    json_t *value;
    json_object_foreach (one, key, value) {
        if (!at || strcmp(key, json_object_iter_key(at)) != 0)
            return false;
        at = json_object_iter_next(other, at);
    }
    return true;
}

static void compare(struct comparison *comparison, json_t *wanted, json_t *present,
                    const char *path, bool ordered)
{
    char inner[PATH_SIZE];
    const size_t before = comparison->count;
    if (json_is_array(wanted) && json_is_array(present)) {
        for (size_t i = 0; i < json_array_size(wanted) || i < json_array_size(present); i++) {
            snprintf(inner, sizeof inner, "%.200s[%zu]", path, i);
            compare(comparison, json_array_get(wanted, i), json_array_get(present, i), inner,
                    ordered);
        }
    } else if (json_is_object(wanted) && json_is_object(present)) {
        json_t *all = json_copy(wanted), *value;
        const char *key;
        json_object_update_missing(all, present);
        json_object_foreach (all, key, value) {
            snprintf(inner, sizeof inner, "%.200s.%.50s", path, key);
            compare(comparison, json_object_get(wanted, key), json_object_get(present, key), inner,
                    ordered || text_choice(key, ordered_keys) >= 0);
        }
        if (!all || (ordered && comparison->count == before && !has_same_order(wanted, present)))
            note(comparison, path);
        json_decref(all);
    } else if (!is_same_scalar(wanted, present)) {
        note(comparison, path);
    }
}

static bool differs(struct item *item, json_t *wanted, json_t *present)
{
    struct comparison comparison = {&item->differences, 0};
    buffer_free(&item->differences);
    compare(&comparison, wanted, present, "$", item->sort == SORT_DATA);
    if (comparison.count > MOST_NAMED)
        buffer_printf(&item->differences, " and %zu more", comparison.count - MOST_NAMED);
    return comparison.count > 0;
}

/* Another release may make another layout of a template, so there its settings are compared. */
static bool dashboard_differs(struct item *item, bool same_release)
{
    json_t *setup = json_object_get(item->listed, "setup");
    const bool from_template = item->layout != item->wanted && json_is_object(setup);
    if (from_template && !same_release)
        return differs(item, item->wanted, setup);
    return differs(item, item->layout ? item->layout : item->wanted, item->present);
}

static bool item_differs(struct item *item, bool same_release)
{
    if (item->sort == SORT_ASSET)
        return !revision_is_listed(item->etag, item->tag);
    if (item->sort == SORT_DASHBOARD)
        return dashboard_differs(item, same_release);
    /* A playlist's replies add these, and a file may be a saved reply. */
    if (item->sort == SORT_PLAYLIST) {
        json_object_del(item->present, "declared");
        json_object_del(item->wanted, "declared");
        json_object_del(item->wanted, "warnings");
    }
    return differs(item, item->wanted, item->present);
}

void plan_compare(struct plan *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        struct item *item = &plan->items[i];
        const bool exists = item->present && !revision_is_listed(item->etag, TAG_OF_NOTHING);
        if (!item->wanted)
            item->action = exists && !item->declared ? ACTION_DELETE : ACTION_KEEP;
        else if (!item->present || item_differs(item, plan->same_release))
            item->action = exists ? ACTION_CHANGE : ACTION_ADD;
    }
}
