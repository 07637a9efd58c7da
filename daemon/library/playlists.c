#include "library/playlists.h"

#include "base/json.h"
#include "library/assets.h"
#include "library/dashboards.h"
#include "library/shelf.h"

#include <string.h>

json_t *library_get_playlist(struct library *library, const char *display, char tag[TAG_SIZE],
                             struct problem *problem)
{
    json_t *playlist = shelf_read_tagged(library, KIND_PLAYLIST, display, tag, problem);
    if (!playlist)
        return problem->status == PROBLEM_NOT_FOUND ? json_pack("{s:[]}", "items") : NULL;
    if (shelf_is_declared(library, KIND_PLAYLIST, display))
        json_object_set_new(playlist, "declared", json_true());
    return playlist;
}

static bool check_items(struct library *library, struct playlist *playlist, struct problem *problem)
{
    for (int i = 0; i < playlist->count; i++) {
        struct playlist_item *item = &playlist->items[i];
        if (item->is_dashboard ? !library_get_refresh(library, item->name, &item->refresh, problem)
                               : !library_has_picture(library, item->name, problem))
            return playlist_blame(problem, i, item->is_dashboard ? KIND_DASHBOARD : KIND_ASSET);
    }
    return true;
}

json_t *library_put_playlist(struct library *library, const char *display, const struct spool *body,
                             const struct precondition *precondition, char tag[TAG_SIZE],
                             struct playlist *checked, struct problem *problem)
{
    *checked = (struct playlist){0};
    json_t *document = shelf_may_change(library, KIND_PLAYLIST, display, problem)
                           ? shelf_parse(library, body, problem)
                           : NULL;
    if (!document)
        return NULL;
    json_object_del(document, "warnings");
    json_object_del(document, "declared");

    library_hold(library);
    const bool ok = shelf_admit(library, KIND_PLAYLIST, display, precondition, problem) &&
                    playlist_parse(document, checked, problem) &&
                    check_items(library, checked, problem) &&
                    shelf_write(library, KIND_PLAYLIST, display, NULL, document, tag, problem);
    library_release(library);
    if (ok)
        return document;
    json_decref(document);
    return NULL;
}

bool library_delete_playlist(struct library *library, const char *display,
                             const struct precondition *precondition, struct problem *problem)
{
    library_hold(library);
    const bool ok = shelf_admit(library, KIND_PLAYLIST, display, precondition, problem) &&
                    store_delete_document(library->store, KIND_PLAYLIST, display, problem);
    library_release(library);
    return ok;
}

/* A dashboard that is missing says so when its turn comes. */
static bool find_refreshes(struct library *library, struct playlist *playlist,
                           struct problem *problem)
{
    for (int i = 0; i < playlist->count; i++) {
        struct playlist_item *item = &playlist->items[i];
        if (item->is_dashboard &&
            !library_get_refresh(library, item->name, &item->refresh, problem) &&
            problem->status != PROBLEM_NOT_FOUND)
            return false;
    }
    return true;
}

bool library_play(struct library *library, const char *display, const char *pinned,
                  struct playlist *playlist, char hash[DIGEST_TEXT_SIZE], struct problem *problem)
{
    *playlist = (struct playlist){0};
    json_t *document = pinned[0] ? json_pack("{s:[{s:s}]}", "items", "dashboard", pinned)
                                 : shelf_read(library, KIND_PLAYLIST, display, problem);
    struct buffer text = {0};
    bool ok;
    if (document)
        ok = playlist_parse(document, playlist, problem) &&
             find_refreshes(library, playlist, problem) &&
             (json_write_buffer(document, JSON_COMPACT | JSON_SORT_KEYS | JSON_ENCODE_ANY, &text) ||
              problem_no_memory(problem));
    else
        ok = pinned[0] ? problem_no_memory(problem) : problem->status == PROBLEM_NOT_FOUND;
    digest_hex(buffer_text(&text), text.size, hash);
    buffer_free(&text);
    json_decref(document);
    return ok;
}
