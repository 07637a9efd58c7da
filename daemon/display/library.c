#include "display/library.h"

#include "base/calendar.h"
#include "base/digest.h"
#include "base/json.h"
#include "library/dashboards.h"
#include "library/playlists.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void library_load_playlist(struct display *display)
{
    struct problem problem;
    struct playlist playlist;
    char hash[DIGEST_TEXT_SIZE];
    if (!library_play(display->sign->library, display->name, display->notes.pinned, &playlist, hash,
                      &problem)) {
        log_error("display %s: cannot read its playlist: %s", display->name, problem.detail);
        playlist_free(&playlist);
    }
    display_set_playlist(display, &playlist, hash);
}

/* Any dashboard may come to name an asset through its data. */
static bool depends_on(const struct playlist_item *item, const char *kind, const char *name)
{
    const bool same_name = strcmp(item->name, name) == 0;
    return strcmp(kind, KIND_ASSET) == 0 ? item->is_dashboard || same_name
                                         : item->is_dashboard && same_name;
}

void library_changed(struct sign *sign, const char *kind, const char *name)
{
    for (struct display *display = sign->displays; display; display = display->next) {
        pthread_mutex_lock(&display->turn);
        const struct situation *situation = &display->situation;
        bool affected = false;
        for (int i = 0; i < situation->playlist.count; i++) {
            struct playlist_item *item = &situation->playlist.items[i];
            if (!depends_on(item, kind, name))
                continue;
            affected = true;
            if (strcmp(kind, KIND_DASHBOARD) == 0)
                library_get_refresh(sign->library, name, &item->refresh, &(struct problem){0});
            if (i == situation->record.rotation.item)
                display_render_again(display);
        }
        if (affected)
            display_settle(display);
        pthread_mutex_unlock(&display->turn);
    }
}

void library_warn_of_pace(json_t *warnings, const char *what, int64_t interval_ms,
                          const struct display_config *settings)
{
    char asked[TIME_TEXT_SIZE], allowed[TIME_TEXT_SIZE];
    if (interval_ms >= settings->min_interval_ms)
        return;
    calendar_format_duration(interval_ms, asked);
    calendar_format_duration(settings->min_interval_ms, allowed);
    json_add_warning(warnings,
                     "%s is %s, but the display \"%s\" rests for %s between refreshes "
                     "(min_interval), and changes no faster than that",
                     what, asked, settings->name, allowed);
}
