#include "store/schema.h"

#include "base/file.h"
#include "base/log.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *const schema_tables[] = {"frames", "documents", "jobs", "displays", NULL};

static const struct migrations *known = &released_migrations;

void schema_use_migrations(const struct migrations *migrations)
{
    known = migrations;
}

int schema_newest_version(void)
{
    return known->count;
}

static bool take_step(struct store *store, struct problem *problem)
{
    char stamp[96];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d",
             APPLICATION_ID, store->version + 1);
    const bool ok = database_begin(store, problem) &&
                    database_script(store, known->steps[store->version], problem) &&
                    database_script(store, stamp, problem);
    if (!database_finish(store, ok, problem))
        return false;
    store->version++;
    return true;
}

bool schema_migrate(struct store *store, struct problem *problem)
{
    while (store->version < known->count) {
        if (!take_step(store, problem))
            return problem_prefix(problem,
                                  "it stays at format version %d, as the step to %d failed",
                                  store->version, store->version + 1);
        log_info("brought %s to format version %d", sqlite3_db_filename(store->db, "main"),
                 store->version);
    }
    return true;
}

bool schema_create(const char *directory, const char *path, struct problem *problem)
{
    struct store fresh = {.directory_fd = -1};
    char temporary[STORE_PATH_SIZE + 8];
    text_copy(fresh.directory, sizeof fresh.directory, directory);
    snprintf(temporary, sizeof temporary, "%s.new", path);
    unlink(temporary);
    bool ok =
        database_connect(&fresh, temporary, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, problem) &&
        database_script(&fresh, "PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = OFF",
                        problem);
    while (ok && fresh.version < known->count)
        ok = take_step(&fresh, problem);
    database_disconnect(&fresh);
    if (ok && (chmod(temporary, 0600) != 0 || rename(temporary, path) != 0))
        ok = file_problem(problem, "create", path);
    unlink(temporary);
    return ok && file_sync_parent(path, problem);
}

bool schema_check_version(struct store *store, struct problem *problem)
{
    int64_t application = 0, version = 0;
    if (!database_integer(store, "PRAGMA application_id", NULL, &application, problem) ||
        !database_integer(store, "PRAGMA user_version", NULL, &version, problem))
        return false;
    if (version > known->count)
        return problem_set(problem, PROBLEM_CONFLICT,
                           "the database has format version %d, from a newer epaperd than this one "
                           "(format %d); it is left untouched. Install the newer release again",
                           (int)version, known->count);
    store->version = (int)version;
    if (application == APPLICATION_ID && version >= 1)
        return true;
    store->damaged = true;
    return problem_set(problem, PROBLEM_UNUSABLE, "it is empty, or not a database of epaperd's");
}

static bool read_verdict(void *store, sqlite3_stmt *row, struct problem *problem)
{
    if (strcmp(database_text(row, 0), "ok") == 0)
        return true;
    ((struct store *)store)->damaged = true;
    return problem_set(problem, PROBLEM_UNUSABLE, "the database is damaged (%.200s)",
                       database_text(row, 0));
}

bool schema_check_integrity(struct store *store, bool thorough, struct problem *problem)
{
    static const char *const quick[] = {"PRAGMA integrity_check(displays)",
                                        "PRAGMA integrity_check(jobs)"};
    if (thorough)
        return database_query(store, "PRAGMA integrity_check", NULL, read_verdict, store, problem);
    for (size_t i = 0; i < COUNT_OF(quick); i++)
        if (!database_query(store, quick[i], NULL, read_verdict, store, problem))
            return false;
    return true;
}
