#include "store/salvage.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "store/rescue.h"
#include "store/schema.h"

#include <dirent.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define LOSSES_NAME "lost.txt"
#define LARGEST_LOSSES_FILE (1 << 20)
#define MOST_NAMED_LOSSES 5

/* Rows fit only the tables of their own version, so the new file is migrated afterwards. */
static bool create_like(const struct store *store, const char *damaged_path, const char *fresh_path,
                        struct problem *problem)
{
    struct store damaged = {.directory_fd = -1};
    if (!database_connect(&damaged, damaged_path, SQLITE_OPEN_READONLY, problem))
        return false;
    const int version = schema_version_in_header(&damaged), newest = schema_newest_version();
    database_disconnect(&damaged);
    return schema_create(store->directory, fresh_path,
                         version >= 1 && version < newest ? version : newest, problem);
}

/* Of the folder that goes with the file kept under `name`. */
static void find_folder(const struct store *store, const char *name, char folder[STORE_PATH_SIZE])
{
    snprintf(folder, STORE_PATH_SIZE, "%s/" SALVAGED_PREFIX "%.20s", store->directory,
             name + strlen(DAMAGED_PREFIX));
}

static void report(const char *aside, const char *folder, const struct rescued *rescued)
{
    log_error("the damaged database is kept as %s; %d readable rows were carried over", aside,
              rescued->rows);
    if (rescued->losses.size == 0)
        return;
    char path[STORE_PATH_SIZE];
    struct problem problem;
    database_path(path, folder, LOSSES_NAME);
    if (file_make_directory(folder, 0700, &problem) &&
        file_replace(path, rescued->losses.data, rescued->losses.size, 0600, &problem))
        log_error("what is known to be lost is listed in %s", path);
    else
        log_error("%s; lost: %s", problem.detail, buffer_text(&rescued->losses));
}

bool salvage_database(struct store *store, struct problem *problem)
{
    char path[STORE_PATH_SIZE], aside[STORE_PATH_SIZE], fresh[STORE_PATH_SIZE],
        folder[STORE_PATH_SIZE], name[64];
    snprintf(name, sizeof name, DAMAGED_PREFIX "%" PRId64, clock_wall_ms());
    database_path(path, store->directory, DATABASE_NAME);
    database_path(aside, store->directory, name);
    database_path(fresh, store->directory, DATABASE_NAME ".salvage");
    find_folder(store, name, folder);

    struct rescued rescued = {0};
    bool ok = create_like(store, path, fresh, problem) &&
              database_connect(store, fresh, SQLITE_OPEN_READWRITE, problem) &&
              database_script(store, "PRAGMA journal_mode = OFF; PRAGMA temp_store = MEMORY; BEGIN",
                              problem) &&
              rescue_rows(store, path, store->stands_in ? NULL : folder, &rescued, problem) &&
              database_script(store, "COMMIT", problem);
    database_disconnect(store);
    if (ok)
        unlinkat(store->directory_fd, DATABASE_NAME "-journal", 0);
    /* The second name comes first, so that a power cut never leaves the directory looking new. */
    if (ok && ((link(path, aside) != 0 && rename(path, aside) != 0) || rename(fresh, path) != 0))
        ok = file_problem(problem, "set aside", path);
    unlink(fresh);
    if (ok && !store->stands_in)
        report(aside, folder, &rescued);
    buffer_free(&rescued.losses);
    return ok && file_sync_parent(path, problem);
}

static void read_losses(struct store *store)
{
    char folder[STORE_PATH_SIZE], path[STORE_PATH_SIZE];
    find_folder(store, store->kept_aside, folder);
    database_path(path, folder, LOSSES_NAME);
    struct buffer lines = {0}, sentence = {0};
    if (file_read(path, LARGEST_LOSSES_FILE, &lines, &(struct problem){0}) && lines.size > 0) {
        size_t count = 0;
        for (char *rest = (char *)lines.data, *line; (line = strsep(&rest, "\n"));)
            if (line[0] && count++ < MOST_NAMED_LOSSES)
                buffer_printf(&sentence, "%s%s", count > 1 ? ", " : "", line);
        if (count > MOST_NAMED_LOSSES)
            buffer_printf(&sentence, " and %zu more", count - MOST_NAMED_LOSSES);
        buffer_printf(&sentence, "; see %s", folder);
    }
    text_copy(store->losses, sizeof store->losses, buffer_text(&sentence));
    buffer_free(&sentence);
    buffer_free(&lines);
}

void salvage_find_kept(struct store *store)
{
    DIR *directory = opendir(store->directory);
    if (!directory)
        return;
    for (const struct dirent *entry; (entry = readdir(directory));)
        if (strncmp(entry->d_name, DAMAGED_PREFIX, strlen(DAMAGED_PREFIX)) == 0 &&
            strcmp(entry->d_name, store->kept_aside) > 0)
            text_copy(store->kept_aside, sizeof store->kept_aside, entry->d_name);
    closedir(directory);
    if (store->kept_aside[0])
        read_losses(store);
}
