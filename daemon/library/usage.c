#include "library/usage.h"

#include "base/json.h"
#include "library/layout_root.h"
#include "schedule/playlist.h"

#include <string.h>
#include <strings.h>

/* A mistake in another document is none of the request's, and its place would mislead. */
static bool refuse_in_doubt(const char *user, const char *name, struct problem *problem)
{
    const int retry_after = problem->retry_after;
    problem_set(problem, problem->status < PROBLEM_INTERNAL ? PROBLEM_CONFLICT : problem->status,
                "cannot tell whether %s \"%s\" uses it, so nothing is deleted: %s", user, name,
                problem->detail);
    problem->retry_after = retry_after;
    return false;
}

static bool survey_dashboard(struct library *library, struct survey *survey, const char *name,
                             struct problem *problem)
{
    json_t *layout = shelf_read(library, KIND_DASHBOARD, name, problem);
    if (!layout && problem->status == PROBLEM_NOT_FOUND)
        return true;
    json_t *assets = layout ? dashboard_check(library->worker, layout, problem) : NULL;
    json_decref(layout);
    if (!assets)
        return refuse_in_doubt("the dashboard", name, problem);
    return json_object_set_new(survey->assets, name, assets) == 0 || problem_no_memory(problem);
}

bool survey_take(struct library *library, struct survey *survey, struct problem *problem)
{
    pthread_mutex_lock(&library->lock);
    *survey = (struct survey){json_object(), library->adoptions};
    pthread_mutex_unlock(&library->lock);

    json_t *list = shelf_list(library, KIND_DASHBOARD, problem);
    bool ok = list != NULL;
    for (size_t i = 0; ok && i < json_array_size(list); i++) {
        const json_t *facts = json_array_get(list, i);
        ok = json_object_get(facts, "assets") ||
             survey_dashboard(library, survey, json_member_text(facts, "name", ""), problem);
    }
    json_decref(list);
    return ok;
}

void survey_free(struct survey *survey)
{
    json_decref(survey->assets);
    survey->assets = NULL;
}

bool survey_is_current(const struct library *library, const struct survey *survey)
{
    return survey->adoptions == library->adoptions;
}

/* A layout names a font by its asset's name or by its family. */
bool usage_is_unnamed(const json_t *asset, const json_t *names, const char *dashboard,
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

bool usage_no_dashboard_uses(struct library *library, const json_t *asset,
                             const struct survey *survey, struct problem *problem)
{
    json_t *list = shelf_list(library, KIND_DASHBOARD, problem);
    bool ok = list != NULL;
    for (size_t i = 0; ok && i < json_array_size(list); i++) {
        const char *name = json_member_text(json_array_get(list, i), "name", "");
        const json_t *names = json_object_get(json_array_get(list, i), "assets");
        if (!names)
            names = json_object_get(survey->assets, name);
        if (!names)
            problem_set(problem, PROBLEM_UNAVAILABLE, "it has just changed; try again");
        ok = names ? usage_is_unnamed(asset, names, name, problem)
                   : refuse_in_doubt("the dashboard", name, problem);
    }
    json_decref(list);
    return ok;
}

bool usage_is_unlisted(struct library *library, const char *display, const char *kind,
                       const char *name, struct problem *problem)
{
    struct playlist playlist = {0};
    json_t *document = shelf_read(library, KIND_PLAYLIST, display, problem);
    const bool known = document ? playlist_parse(document, &playlist, problem)
                                : problem->status == PROBLEM_NOT_FOUND;
    const int item = known ? playlist_find(&playlist, strcmp(kind, KIND_DASHBOARD) == 0, name) : -1;
    playlist_free(&playlist);
    json_decref(document);
    if (!known)
        return refuse_in_doubt("the playlist of display", display, problem);
    return item < 0 ||
           problem_set(problem, PROBLEM_CONFLICT,
                       "the %s \"%s\" is in use by the playlist of display \"%s\" (item "
                       "%d); take it out there first",
                       kind, name, display, item + 1);
}
