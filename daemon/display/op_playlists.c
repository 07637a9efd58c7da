/* Operations on a display's playlist. */
#include "display/operations.h"

#include "display/library.h"
#include "library/dashboards.h"
#include "library/playlists.h"

#include <stdio.h>

json_t *op_get_playlist(struct sign *sign, const char *name, struct problem *problem)
{
    return sign_find_display(sign, name, problem)
               ? library_get_playlist(sign->library, name, problem)
               : NULL;
}

/* Has the display take up what was just stored or deleted. Returns new warnings about its pace. */
static json_t *take_up(struct display *display, bool deleted)
{
    json_t *warnings = json_array();
    pthread_mutex_lock(&display->turn);
    display->record_unsaved |= !deleted && display->notes.pinned[0];
    if (!deleted)
        display->notes.pinned[0] = '\0';
    library_load_playlist(display);
    const struct playlist *playlist = &display->situation.playlist;
    for (int i = 0; i < playlist->count && display->enabled; i++) {
        const struct playlist_item *item = &playlist->items[i];
        char what[2 * NAME_MAX_LENGTH];
        snprintf(what, sizeof what, "the duration of item %d", i + 1);
        if (playlist->count > 1)
            library_warn_of_pace(warnings, what, item->duration_ms, display->settings);
        snprintf(what, sizeof what, "the refresh of the dashboard \"%s\"", item->name);
        library_warn_of_pace(warnings, what, cadence_shortest_gap(&item->refresh),
                             display->settings);
    }
    display_settle(display);
    pthread_mutex_unlock(&display->turn);
    events_announce_name(&display->sign->events, KIND_PLAYLIST, display->name, deleted);
    return warnings;
}

json_t *op_put_playlist(struct sign *sign, const char *name, const struct spool *body,
                        struct problem *problem)
{
    struct display *display = sign_find_display(sign, name, problem);
    struct playlist playlist = {0};
    json_t *document =
        display ? library_put_playlist(sign->library, name, body, &playlist, problem) : NULL;
    if (document)
        json_object_set_new(document, "warnings", take_up(display, false));
    playlist_free(&playlist);
    return document;
}

bool op_delete_playlist(struct sign *sign, const char *name, struct problem *problem)
{
    struct display *display = sign_find_display(sign, name, problem);
    const bool ok = display && library_delete_playlist(sign->library, name, problem);
    if (ok)
        json_decref(take_up(display, true));
    return ok;
}

static bool pin(struct display *display, const char *dashboard, struct problem *problem)
{
    const struct display_notes before = display->notes;
    text_copy(display->notes.pinned, sizeof display->notes.pinned, dashboard ? dashboard : "");
    display->record_unsaved = true;
    if (!display_save(display, NULL, NULL, problem)) {
        display->notes = before;
        return false;
    }
    library_load_playlist(display);
    /* A person chose this, so it is shown now, as with `next`. */
    display_skip(display);
    display->record_unsaved = true;
    display_settle(display);
    return true;
}

json_t *op_pin(struct sign *sign, const char *name, const char *dashboard, struct problem *problem)
{
    library_hold(sign->library);
    const bool exists = !dashboard || library_has_dashboard(sign->library, dashboard, problem);
    struct display *display = exists ? display_enter(sign, name, problem) : NULL;
    const bool ok =
        display && ((!dashboard && !display->notes.pinned[0]) || pin(display, dashboard, problem));
    if (display)
        display_leave(display);
    library_release(sign->library);
    return ok ? op_get_display(sign, name, problem) : NULL;
}
