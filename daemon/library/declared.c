#include "library/declared.h"

#include "base/json.h"
#include "library/folder.h"
#include "library/layout_root.h"
#include "schedule/playlist.h"
#include "store/documents.h"

#include <stdlib.h>
#include <string.h>

struct reader {
    const struct config *config;
    struct sources *sources; /* made for checking only: it has no store and no worker */
    struct worker *worker;   /* or NULL */
    struct declared *list;
};

/* Takes the reference to `facts`. */
static bool add(struct reader *reader, const char *kind, const char *name, json_t *facts,
                const json_t *document, struct problem *problem)
{
    struct declared *added = malloc(sizeof *added);
    if (added) {
        json_object_update_new(facts, json_pack("{s:s, s:b}", "name", name, "declared", true));
        *added = (struct declared){.next = reader->list,
                                   .kind = kind,
                                   .facts = json_dumps(facts, JSON_COMPACT),
                                   .text = json_dumps(document, JSON_COMPACT | JSON_ENCODE_ANY)};
        text_copy(added->name, sizeof added->name, name);
        reader->list = added;
    }
    json_decref(facts);
    return (added && added->facts && added->text) || problem_no_memory(problem);
}

static bool take_dashboard(void *context, const char *name, json_t *document,
                           struct problem *problem)
{
    struct reader *reader = context;
    json_t *layout = dashboard_prepare(reader->sources, document, problem);
    json_t *facts = layout ? dashboard_facts(reader->worker, layout, NULL, problem) : NULL;
    const bool ok = facts && add(reader, KIND_DASHBOARD, name, facts, layout, problem);
    json_decref(layout);
    return ok;
}

static bool take_playlist(void *context, const char *name, json_t *document,
                          struct problem *problem)
{
    struct reader *reader = context;
    if (!config_find_display(reader->config, name))
        log_warning("the playlist %s/%s.json is not used: no display has that name",
                    reader->config->server.playlists_dir, name);
    struct playlist playlist;
    const bool ok = playlist_parse(document, &playlist, problem);
    playlist_free(&playlist);
    return ok && add(reader, KIND_PLAYLIST, name, json_object(), document, problem);
}

bool declared_load(const struct config *config, struct worker *worker, struct declared **list,
                   struct problem *problem)
{
    struct reader reader = {config, sources_new(config, NULL, NULL), worker, NULL};
    const size_t limit = (size_t)config->limits.render.layout_bytes;
    const bool ok =
        (reader.sources || problem_no_memory(problem)) &&
        folder_read_json(config->server.dashboards_dir, limit, take_dashboard, &reader, problem) &&
        folder_read_json(config->server.playlists_dir, limit, take_playlist, &reader, problem);
    if (reader.sources)
        sources_free(reader.sources);
    if (!ok)
        declared_free(reader.list);
    *list = ok ? reader.list : NULL;
    return ok;
}

const struct declared *declared_find(const struct declared *list, const char *kind,
                                     const char *name)
{
    while (list && (strcmp(list->kind, kind) != 0 || strcmp(list->name, name) != 0))
        list = list->next;
    return list;
}

void declared_free(struct declared *list)
{
    for (struct declared *next; list; list = next) {
        next = list->next;
        free(list->facts);
        free(list->text);
        free(list);
    }
}
