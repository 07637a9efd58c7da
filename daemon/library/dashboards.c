#include "library/dashboards.h"

#include "base/json.h"
#include "library/layout_root.h"
#include "library/passwords.h"
#include "library/source_data.h"
#include "library/usage.h"

#define MOST_DASHBOARDS 2000
#define LARGEST_LISTED_SETUP 4096

static json_t *list_entry(const json_t *facts)
{
    char scratch[32];
    return json_pack(
        "{s:s, s:s, s:b, s:s?, s:O?, s:s?}", "name", json_member_text(facts, "name", ""), "refresh",
        dashboard_refresh(facts, scratch), "declared",
        json_is_true(json_object_get(facts, "declared")), "template",
        json_member_text(facts, "template", NULL), "setup", json_object_get(facts, "setup"),
        "updated_at", json_member_text(facts, "updated_at", NULL));
}

json_t *library_list_dashboards(struct library *library, struct problem *problem)
{
    json_t *all = shelf_list(library, KIND_DASHBOARD, problem), *facts;
    json_t *list = all ? json_array() : NULL;
    size_t index;
    json_array_foreach (all, index, facts)
        if (!json_object_get(facts, "hidden"))
            json_array_append_new(list, list_entry(facts));
    if (all && !list)
        problem_no_memory(problem);
    json_decref(all);
    return list;
}

json_t *library_get_dashboard(struct library *library, const char *name, char tag[TAG_SIZE],
                              struct problem *problem)
{
    return shelf_read_tagged(library, KIND_DASHBOARD, name, tag, problem);
}

bool library_has_dashboard(struct library *library, const char *name, struct problem *problem)
{
    bool exists;
    return shelf_has(library, KIND_DASHBOARD, name, &exists, problem) && exists;
}

bool library_get_refresh(struct library *library, const char *name, struct cadence *refresh,
                         struct problem *problem)
{
    char scratch[32];
    json_t *facts = shelf_get(library, KIND_DASHBOARD, name, NULL, problem);
    const bool ok = facts && cadence_parse(dashboard_refresh(facts, scratch), refresh, problem);
    json_decref(facts);
    return ok;
}

static bool has_room(struct library *library, struct problem *problem)
{
    int64_t count = 0;
    return store_count_documents(library->store, KIND_DASHBOARD, &count, problem) &&
           (count < MOST_DASHBOARDS ||
            problem_set(problem, PROBLEM_CONFLICT, "%d dashboards is the most; delete some",
                        MOST_DASHBOARDS));
}

/* The template and settings that a layout was made from, so that a form can change them later. */
static const json_t *setup_of(const json_t *document, const json_t *layout)
{
    const bool was_expanded = document != layout;
    return was_expanded && json_dumpb(document, NULL, 0, JSON_COMPACT) <= LARGEST_LISTED_SETUP
               ? document
               : NULL;
}

bool library_draft_dashboard(struct library *library, const char *name, const struct spool *body,
                             struct draft *draft, struct problem *problem)
{
    *draft = (struct draft){0};
    if (!text_check_name(name, KIND_DASHBOARD, problem) ||
        !shelf_may_change(library, KIND_DASHBOARD, name, problem))
        return false;
    json_t *document = shelf_parse(library, body, problem);
    json_t *layout = document ? dashboard_prepare(library->sources, document, problem) : NULL;
    draft->layout = layout;
    if (layout && passwords_refuse(document, problem))
        draft->facts =
            dashboard_facts(library->worker, layout, setup_of(document, layout), problem);
    json_decref(document);
    return draft->facts != NULL;
}

bool library_put_dashboard(struct library *library, const char *name, const struct draft *draft,
                           const struct precondition *precondition, char tag[TAG_SIZE],
                           bool *created, struct problem *problem)
{
    bool existed = false;
    library_hold(library);
    const bool ok =
        shelf_admit(library, KIND_DASHBOARD, name, precondition, problem) &&
        shelf_has(library, KIND_DASHBOARD, name, &existed, problem) &&
        (existed || has_room(library, problem)) &&
        shelf_write(library, KIND_DASHBOARD, name, draft->facts, draft->layout, tag, problem);
    if (ok)
        library_prune_dashboard(library, name, draft->layout);
    library_release(library);
    *created = !existed;
    return ok;
}

void draft_free(struct draft *draft)
{
    json_decref(draft->layout);
    json_decref(draft->facts);
}

json_t *library_get_data(struct library *library, const char *name, char tag[TAG_SIZE],
                         struct problem *problem)
{
    json_t *data = shelf_read_tagged(library, KIND_DATA, name, tag, problem);
    return !data && problem->status == PROBLEM_NOT_FOUND ? json_object() : data;
}

bool library_put_data(struct library *library, const char *name, const struct spool *body,
                      const struct precondition *precondition, char tag[TAG_SIZE],
                      struct problem *problem)
{
    json_t *data =
        library_has_dashboard(library, name, problem) ? shelf_parse(library, body, problem) : NULL;
    if (!data)
        return false;
    library_hold(library);
    const bool ok = (json_is_object(data) ||
                     problem_set(problem, PROBLEM_UNUSABLE,
                                 "the data must be a JSON object, such as {\"values\": [1, 2]}")) &&
                    library_has_dashboard(library, name, problem) &&
                    shelf_admit(library, KIND_DATA, name, precondition, problem) &&
                    shelf_write(library, KIND_DATA, name, NULL, data, tag, problem);
    library_release(library);
    json_decref(data);
    return ok;
}

static bool is_unused(struct library *library, const char *name, pin_check *is_pinned,
                      void *context, struct problem *problem)
{
    for (size_t i = 0; i < library->config->display_count; i++) {
        const char *display = library->config->displays[i].name;
        if (is_pinned(context, display, name))
            return problem_set(
                problem, PROBLEM_CONFLICT,
                "the dashboard \"%s\" is pinned to the display \"%s\"; unpin it first", name,
                display);
        if (!usage_is_unlisted(library, display, KIND_DASHBOARD, name, problem))
            return false;
    }
    return true;
}

bool library_delete_dashboard(struct library *library, const char *name,
                              const struct precondition *precondition, pin_check *is_pinned,
                              void *context, struct problem *problem)
{
    library_hold(library);
    const bool ok = library_has_dashboard(library, name, problem) &&
                    shelf_admit(library, KIND_DASHBOARD, name, precondition, problem) &&
                    is_unused(library, name, is_pinned, context, problem) &&
                    store_delete_document(library->store, KIND_DASHBOARD, name, problem);
    if (ok) {
        store_delete_document(library->store, KIND_DATA, name, &(struct problem){0});
        library_prune_dashboard(library, name, NULL);
    }
    library_release(library);
    return ok;
}
