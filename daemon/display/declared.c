#include "display/declared.h"

#include "base/file.h"
#include "base/json.h"
#include "display/sign.h"
#include "library/layout_root.h"
#include "schedule/playlist.h"
#include "store/documents.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define SUFFIX ".json"

struct reader {
    const struct config *config;
    struct sources *sources; /* made for checking only: it has no store and no worker */
    struct worker *worker;   /* NULL leaves layouts to be checked when they are first shown */
};

/* Returns a new reference to the document as it is to be used. */
typedef json_t *preparer(const struct reader *reader, const char *name, json_t *document,
                         struct problem *problem);

static json_t *prepare_dashboard(const struct reader *reader, const char *name, json_t *document,
                                 struct problem *problem)
{
    (void)name;
    json_t *dashboard = dashboard_prepare(reader->sources, document, problem);
    json_t *assets =
        dashboard && reader->worker ? dashboard_check(reader->worker, dashboard, problem) : NULL;
    if (reader->worker && !assets) {
        json_decref(dashboard);
        return NULL;
    }
    json_decref(assets);
    return dashboard;
}

static json_t *prepare_playlist(const struct reader *reader, const char *name, json_t *document,
                                struct problem *problem)
{
    bool known = false;
    for (size_t i = 0; i < reader->config->display_count; i++)
        known |= strcmp(reader->config->displays[i].name, name) == 0;
    if (!known)
        log_warning("the playlist %s/%s" SUFFIX " is not used: no display has that name",
                    reader->config->server.playlists_dir, name);
    struct playlist playlist;
    const bool ok = playlist_parse(document, &playlist, problem);
    playlist_free(&playlist);
    return ok ? json_incref(document) : NULL;
}

static bool read_file(const struct reader *reader, const char *folder, const char *file,
                      preparer *prepare, json_t *documents, struct problem *problem)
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
    json_t *prepared = document ? prepare(reader, name, document, problem) : NULL;
    json_decref(document);
    buffer_free(&text);
    return json_object_set_new(documents, name, prepared) == 0 ||
           problem_prefix(problem, "%s", path);
}

static bool read_folder(const struct reader *reader, const char *folder, preparer *prepare,
                        json_t *documents, struct problem *problem)
{
    DIR *directory = folder ? opendir(folder) : NULL;
    if (!directory)
        return !folder || errno == ENOENT || file_problem(problem, "read", folder);
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(directory));) {
        const char *suffix = strrchr(entry->d_name, '.');
        if (entry->d_name[0] != '.' && suffix && strcasecmp(suffix, SUFFIX) == 0)
            ok = read_file(reader, folder, entry->d_name, prepare, documents, problem);
    }
    closedir(directory);
    return ok;
}

static json_t *read_all(const struct config *config, struct worker *worker, struct problem *problem)
{
    const struct reader reader = {config, sources_new(config, NULL, NULL), worker};
    json_t *declared = json_pack("{s:{}, s:{}}", KIND_DASHBOARD, KIND_PLAYLIST);
    const bool ok = ((reader.sources && declared) || problem_no_memory(problem)) &&
                    read_folder(&reader, config->server.dashboards_dir, prepare_dashboard,
                                json_object_get(declared, KIND_DASHBOARD), problem) &&
                    read_folder(&reader, config->server.playlists_dir, prepare_playlist,
                                json_object_get(declared, KIND_PLAYLIST), problem);
    if (reader.sources)
        sources_free(reader.sources);
    if (ok)
        return declared;
    json_decref(declared);
    return NULL;
}

json_t *declared_read(const struct config *config, struct problem *problem)
{
    return read_all(config, NULL, problem);
}

bool sign_check_declared(const struct config *config, struct problem *problem)
{
    struct worker *worker = worker_new(&config->limits.render);
    if (!worker)
        return problem_no_memory(problem);
    json_t *declared = read_all(config, worker, problem);
    worker_free(worker);
    json_decref(declared);
    return declared != NULL;
}
