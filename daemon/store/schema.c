#include "store/schema.h"

#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "store/documents.h"
#include "store/pages.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

bool schema_build(struct store *store, int version, struct problem *problem)
{
    while (store->version < version)
        if (!take_step(store, problem))
            return false;
    return true;
}

bool schema_create(const char *directory, const char *path, int version, struct problem *problem)
{
    struct store fresh = {.directory_fd = -1};
    char temporary[STORE_PATH_SIZE + 8];
    text_copy(fresh.directory, sizeof fresh.directory, directory);
    snprintf(temporary, sizeof temporary, "%s.new", path);
    unlink(temporary);
    bool ok =
        database_connect(&fresh, temporary, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, problem) &&
        database_script(&fresh, "PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = OFF",
                        problem) &&
        schema_build(&fresh, version, problem);
    database_disconnect(&fresh);
    if (ok && (chmod(temporary, 0600) != 0 || rename(temporary, path) != 0))
        ok = file_problem(problem, "create", path);
    unlink(temporary);
    return ok && file_sync_parent(path, problem);
}

int schema_version_in_header(const struct store *store)
{
    static const char signature[] = "SQLite format 3";
    uint8_t header[HEADER_SIZE];
    /* Through SQLite's descriptor: closing a second one would drop this process's locks. */
    sqlite3_file *file = NULL;
    sqlite3_file_control(store->db, "main", SQLITE_FCNTL_FILE_POINTER, &file);
    if (!file || !file->pMethods ||
        file->pMethods->xRead(file, header, sizeof header, 0) != SQLITE_OK)
        return 0;
    const bool recognised = memcmp(header, signature, sizeof signature) == 0 ||
                            pages_number(header + HEADER_APPLICATION_ID, 4) == APPLICATION_ID;
    return recognised ? (int32_t)pages_number(header + HEADER_USER_VERSION, 4) : 0;
}

static bool check_not_newer(struct store *store, int64_t version, struct problem *problem)
{
    if (version <= known->count)
        return true;
    /* Should that release use a write-ahead log, closing would merge it into the file. */
    sqlite3_db_config(store->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    return problem_set(problem, PROBLEM_CONFLICT,
                       "the database has format version %d, from a newer epaperd than this one "
                       "(format %d); it is left untouched. Install the newer release again",
                       (int)version, known->count);
}

bool schema_check_version(struct store *store, struct problem *problem)
{
    int64_t application = 0, version = 0;
    /* The header comes first: a query would play back the journal, or fail on damage. */
    if (!check_not_newer(store, schema_version_in_header(store), problem) ||
        !database_integer(store, "PRAGMA application_id", NULL, &application, problem) ||
        !database_integer(store, "PRAGMA user_version", NULL, &version, problem) ||
        !check_not_newer(store, version, problem))
        return false;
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

/* SQLite cannot tell that the last page of a long value is zeroed, but JSON never ends so. */
static const char zeroed_ends[] =
    "SELECT 'the end of ' || kind || ' ' || name || ' is blank' FROM documents"
    " WHERE kind IN ('" KIND_DASHBOARD "', '" KIND_DATA "', '" KIND_PLAYLIST "')"
    " AND substr(content, -1) = x'00'";

bool schema_check_integrity(struct store *store, bool thorough, struct problem *problem)
{
    static const char *const quick[] = {"PRAGMA integrity_check(displays)",
                                        "PRAGMA integrity_check(jobs)"};
    if (thorough)
        return database_query(store, "PRAGMA integrity_check", NULL, read_verdict, store,
                              problem) &&
               database_query(store, zeroed_ends, NULL, read_verdict, store, problem);
    for (size_t i = 0; i < COUNT_OF(quick); i++)
        if (!database_query(store, quick[i], NULL, read_verdict, store, problem))
            return false;
    return true;
}

bool schema_visit_tables(struct store *store, row_reader *visit, void *context,
                         struct problem *problem)
{
    return database_query(store,
                          "SELECT name FROM pragma_table_list"
                          " WHERE schema = 'main' AND type = 'table' AND name NOT GLOB 'sqlite_*'",
                          NULL, visit, context, problem);
}
