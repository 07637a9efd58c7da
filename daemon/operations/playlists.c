/* A display's playlist, and the dashboard that may stand in for it. */
#include "operations/functions.h"

#include "base/json.h"
#include "library/dashboards.h"
#include "library/playlists.h"
#include "operations/answers.h"
#include "schedule/reach.h"

#include <stdio.h>

/* Proving it of an item takes a search through more than a year. */
#define MOST_NEVER_SHOWN 16

bool run_pin(const struct call *call, struct result *result, struct problem *problem)
{
    const char *dashboard = json_member_text(call->parameters, "dashboard", "");
    if (!dashboard[0])
        return problem_set(problem, PROBLEM_MALFORMED,
                           "say which dashboard to pin, as in ?dashboard=NAME");
    struct library *library = call->sign->library;
    library_hold(library);
    struct display *display =
        library_has_dashboard(library, dashboard, problem) ? call_display(call, problem) : NULL;
    const bool ok = display && display_pin(display, dashboard, problem);
    library_release(library);
    return ok && answer_status(display, result);
}

bool run_unpin(const struct call *call, struct result *result, struct problem *problem)
{
    struct display *display = call_display(call, problem);
    return display && display_pin(display, "", problem) && answer_status(display, result);
}

bool run_get_playlist(const struct call *call, struct result *result, struct problem *problem)
{
    return call_display(call, problem) &&
           result_set(result,
                      library_get_playlist(call->sign->library, call->name, result->tag, problem));
}

static void warn_if_never_shown(struct warnings *warnings, const struct playlist *playlist,
                                int index, const struct display_config *settings)
{
    const struct playlist_item *item = &playlist->items[index];
    const struct window quiet = window_daily(settings->quiet_from, settings->quiet_until);
    const char *const reasons[] = {
        [REACH_NO_DAY] = "its dates have passed, or have none of its days",
        [REACH_OUTRANKED] =
            item->has_window ? "an item of higher priority is open whenever it is"
                             : "an item with a window or a higher priority always goes before it",
        [REACH_QUIET] = "all the time that it has lies in the display's quiet hours"};
    const enum reach reach = reach_of(playlist, index, quiet.from != quiet.until ? &quiet : NULL,
                                      settings->min_interval_ms, clock_wall_ms());
    if (reach != REACH_SOME)
        warnings_add(warnings, "item %d (\"%s\") can never show: %s", index + 1, item->name,
                     reasons[reach]);
}

static json_t *playlist_warnings(const struct call *call, const struct playlist *playlist)
{
    struct warnings warnings = {0};
    const struct config *config = sign_config(call->sign);
    const struct display_config *settings = config_find_display(config, call->name);
    for (int i = 0; settings && i < playlist->count && warnings.count < MOST_NEVER_SHOWN; i++)
        warn_if_never_shown(&warnings, playlist, i, settings);
    for (int i = 0; settings && i < playlist->count; i++) {
        const struct playlist_item *item = &playlist->items[i];
        char what[2 * NAME_MAX_LENGTH];
        snprintf(what, sizeof what, "the duration of item %d", i + 1);
        if (playlist->count > 1)
            warn_of_pace(&warnings, what, item->duration_ms, settings);
        snprintf(what, sizeof what, "the refresh of the dashboard \"%s\"", item->name);
        warn_of_pace(&warnings, what, cadence_shortest_gap(&item->refresh), settings);
    }
    config_release(config);
    json_t *array = warnings_to_json(&warnings);
    warnings_free(&warnings);
    return array;
}

bool run_put_playlist(const struct call *call, struct result *result, struct problem *problem)
{
    struct display *display = call_display(call, problem);
    struct playlist playlist = {0};
    const bool ok =
        display && result_set(result, library_put_playlist(call->sign->library, call->name,
                                                           call->body, &call->precondition,
                                                           result->tag, &playlist, problem));
    if (ok) {
        display_notice_playlist(display, true);
        sign_announce(call->sign, EVENT_PLAYLIST, call->name, false);
        json_object_set_new(result->document, "warnings", playlist_warnings(call, &playlist));
    }
    playlist_free(&playlist);
    return ok;
}

bool run_delete_playlist(const struct call *call, struct result *result, struct problem *problem)
{
    (void)result;
    struct display *display = call_display(call, problem);
    if (!display ||
        !library_delete_playlist(call->sign->library, call->name, &call->precondition, problem))
        return false;
    display_notice_playlist(display, false);
    sign_announce(call->sign, EVENT_PLAYLIST, call->name, true);
    return true;
}
