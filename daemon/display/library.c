#include "display/library.h"

#include "base/calendar.h"
#include "base/digest.h"
#include "base/json.h"
#include "library/layout_root.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

json_t *library_read(struct sign *sign, const char *kind, const char *name, struct problem *problem)
{
    json_t *document = sign_declared(sign, kind, name);
    struct buffer text = {0};
    if (!document && store_get_record(sign->store, kind, name, &text, problem))
        document = json_read_text(text.data, text.size, problem);
    buffer_free(&text);
    return document;
}

json_t *library_parse(struct sign *sign, const struct spool *body, struct problem *problem)
{
    const struct config *config = sign_config(sign);
    const int64_t limit = config->limits.render.layout_bytes;
    config_release(config);
    struct buffer text = {0};
    json_t *document = NULL;
    if (body->size == 0)
        problem_set(problem, PROBLEM_MALFORMED, "the body is empty; send a JSON document");
    else if ((int64_t)body->size > limit)
        problem_set(problem, PROBLEM_TOO_LARGE,
                    "the JSON has %zu bytes, and the limit is %" PRId64
                    " (layout_size in [limits])",
                    body->size, limit);
    else if (spool_read(body, &text, problem))
        document = json_read_text(text.data, text.size, problem);
    buffer_free(&text);
    return document;
}

bool library_write(struct sign *sign, const char *kind, const char *name, const json_t *facts,
                   const json_t *document, struct problem *problem)
{
    struct spool text = SPOOL_EMPTY;
    const bool ok = json_write_spool(document, &text, problem) &&
                    store_put_document(sign->store, kind, name, facts, &text, problem);
    spool_close(&text);
    return ok;
}

bool library_has(struct sign *sign, const char *kind, const char *name, bool *exists,
                 struct problem *problem)
{
    json_t *found = sign_declared(sign, kind, name);
    if (!found)
        found = store_get_document(sign->store, kind, name, NULL, problem);
    *exists = found != NULL;
    json_decref(found);
    return *exists || problem->status == PROBLEM_NOT_FOUND;
}

bool library_may_change(struct sign *sign, const char *kind, const char *name,
                        struct problem *problem)
{
    return !sign_is_declared(sign, kind, name) ||
           problem_set(problem, PROBLEM_CONFLICT,
                       "the %s \"%s\" is declared in the file %s.json beside the configuration; "
                       "change or remove that file and reload",
                       kind, name, name);
}

static bool resolve_dashboard(struct sign *sign, struct playlist_item *item,
                              struct problem *problem)
{
    char scratch[32];
    json_t *declared = sign_declared(sign, KIND_DASHBOARD, item->name);
    json_t *facts =
        declared ? NULL
                 : store_get_document(sign->store, KIND_DASHBOARD, item->name, NULL, problem);
    const bool ok = (declared || facts) &&
                    cadence_parse(dashboard_refresh(declared ? declared : facts, scratch),
                                  &item->refresh, problem);
    json_decref(declared);
    json_decref(facts);
    return ok;
}

static bool resolve_asset(struct sign *sign, const struct playlist_item *item,
                          struct problem *problem)
{
    json_t *facts = store_get_document(sign->store, KIND_ASSET, item->name, NULL, problem);
    const bool ok =
        facts && (strcmp(json_member_text(facts, "kind", ""), "picture") == 0 ||
                  problem_set(problem, PROBLEM_UNUSABLE, "\"%s\" is not a picture", item->name));
    json_decref(facts);
    return ok;
}

bool library_resolve_playlist(struct sign *sign, const json_t *document, bool strict,
                              struct playlist *playlist, struct problem *problem)
{
    if (!playlist_parse(document, playlist, problem))
        return false;
    for (int i = 0; i < playlist->count; i++) {
        struct playlist_item *item = &playlist->items[i];
        const bool found = item->is_dashboard ? resolve_dashboard(sign, item, problem)
                                              : !strict || resolve_asset(sign, item, problem);
        if (!found && strict)
            return playlist_blame(problem, i, item->is_dashboard ? KIND_DASHBOARD : KIND_ASSET);
    }
    return true;
}

void library_load_playlist(struct display *display)
{
    struct problem problem = {.status = PROBLEM_NOT_FOUND};
    struct playlist playlist = {0};
    json_t *document = display->notes.pinned[0]
                           ? json_pack("{s:[{s:s}]}", "items", "dashboard", display->notes.pinned)
                           : library_read(display->sign, KIND_PLAYLIST, display->name, &problem);
    if (document ? !library_resolve_playlist(display->sign, document, false, &playlist, &problem)
                 : problem.status != PROBLEM_NOT_FOUND) {
        log_error("display %s: cannot read its playlist: %s", display->name, problem.detail);
        playlist_free(&playlist);
    }
    char hash[DIGEST_TEXT_SIZE];
    char *text = json_dumps(document, JSON_COMPACT | JSON_SORT_KEYS);
    digest_hex(text, text ? strlen(text) : 0, hash);
    free(text);
    json_decref(document);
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
                resolve_dashboard(sign, item, &(struct problem){0});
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
