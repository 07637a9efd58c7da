#include "library/declared.h"

#include "base/file.h"
#include "base/json.h"
#include "library/layout_root.h"
#include "schedule/playlist.h"
#include "store/documents.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SUFFIX ".json"

struct reader {
    const struct config *config;
    struct sources *sources; /* made for checking only: it has no store and no worker */
    struct worker *worker;   /* or NULL */
    struct declared *list;
};

typedef bool document_taker(struct reader *reader, const char *name, json_t *document,
                            struct problem *problem);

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

static bool take_dashboard(struct reader *reader, const char *name, json_t *document,
                           struct problem *problem)
{
    json_t *layout = dashboard_prepare(reader->sources, document, problem);
    json_t *facts = layout ? dashboard_facts(reader->worker, layout, NULL, problem) : NULL;
    const bool ok = facts && add(reader, KIND_DASHBOARD, name, facts, layout, problem);
    json_decref(layout);
    return ok;
}

static bool take_playlist(struct reader *reader, const char *name, json_t *document,
                          struct problem *problem)
{
    if (!config_find_display(reader->config, name))
        log_warning("the playlist %s/%s" SUFFIX " is not used: no display has that name",
                    reader->config->server.playlists_dir, name);
    struct playlist playlist;
    const bool ok = playlist_parse(document, &playlist, problem);
    playlist_free(&playlist);
    return ok && add(reader, KIND_PLAYLIST, name, json_object(), document, problem);
}

static bool read_file(struct reader *reader, const char *folder, const char *file,
                      document_taker *take, struct problem *problem)
{
    char path[PATH_MAX + NAME_MAX + 2], name[NAME_MAX + 1];
    snprintf(path, sizeof path, "%s/%s", folder, file);
    text_copy(name, strlen(file) - strlen(SUFFIX) + 1, file);
    struct buffer text = {0};
    if (!file_read(path, (size_t)reader->config->limits.render.layout_bytes, &text, problem)) {
        buffer_free(&text);
        return false;
    }
    json_t *document = text_check_name(name, "file", problem)
                           ? json_read_text(text.data, text.size, problem)
                           : NULL;
    const bool ok = document && take(reader, name, document, problem);
    json_decref(document);
    buffer_free(&text);
    return ok || problem_prefix(problem, "%s", path);
}

static bool read_folder(struct reader *reader, const char *folder, document_taker *take,
                        struct problem *problem)
{
    DIR *directory = folder ? opendir(folder) : NULL;
    if (!directory)
        return !folder || errno == ENOENT || file_problem(problem, "read", folder);
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(directory));) {
        const char *suffix = strrchr(entry->d_name, '.');
        if (entry->d_name[0] != '.' && suffix && strcasecmp(suffix, SUFFIX) == 0)
            ok = read_file(reader, folder, entry->d_name, take, problem);
    }
    closedir(directory);
    return ok;
}

bool declared_load(const struct config *config, struct worker *worker, struct declared **list,
                   struct problem *problem)
{
    struct reader reader = {config, sources_new(config, NULL, NULL), worker, NULL};
    const bool ok = (reader.sources || problem_no_memory(problem)) &&
                    read_folder(&reader, config->server.dashboards_dir, take_dashboard, problem) &&
                    read_folder(&reader, config->server.playlists_dir, take_playlist, problem);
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
