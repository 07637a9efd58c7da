#include "store/schema.h"

#include "base/file.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SCHEMA_VERSION 1
#define APPLICATION_ID 1701863780 /* "epad" */
#define QUOTED(number) #number
#define SET_PRAGMA(name, number) "PRAGMA " name " = " QUOTED(number) ";"

#define DROP_UNUSED(column)                                                                        \
    " BEGIN DELETE FROM frames WHERE hash = old." column                                           \
    " AND NOT EXISTS (SELECT 1 FROM jobs WHERE frame = old." column " AND frame != 0)"             \
    " AND NOT EXISTS (SELECT 1 FROM displays WHERE content = old." column "); END;"

const char *const schema_tables[] = {"frames", "documents", "jobs", "displays", NULL};

/* Times are milliseconds since 1970, with 0 for none. docs/architecture.md describes the rest. */
static const char *const statements[] = {
    "PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = OFF; BEGIN;",
    SET_PRAGMA("application_id", APPLICATION_ID),
    SET_PRAGMA("user_version", SCHEMA_VERSION),

    "CREATE TABLE frames (hash INTEGER PRIMARY KEY, width INTEGER NOT NULL,"
    " height INTEGER NOT NULL, rotate INTEGER NOT NULL, inks BLOB NOT NULL, pixels BLOB NOT NULL);",

    "CREATE TABLE documents (kind TEXT NOT NULL, name TEXT NOT NULL, facts TEXT NOT NULL,"
    " updated_at INTEGER NOT NULL, content BLOB NOT NULL, UNIQUE (kind, name));",

    "CREATE TABLE jobs (id INTEGER PRIMARY KEY AUTOINCREMENT, display TEXT NOT NULL,"
    " state TEXT NOT NULL, kind TEXT NOT NULL, format TEXT NOT NULL, label TEXT NOT NULL,"
    " key TEXT NOT NULL, shape TEXT NOT NULL, frame INTEGER NOT NULL, replaces INTEGER NOT NULL,"
    " priority INTEGER NOT NULL, created_at INTEGER NOT NULL, at INTEGER NOT NULL,"
    " expires INTEGER NOT NULL, hold INTEGER NOT NULL, warnings TEXT NOT NULL,"
    " started_at INTEGER NOT NULL DEFAULT 0, finished_at INTEGER NOT NULL DEFAULT 0,"
    " attempts INTEGER NOT NULL DEFAULT 0, error TEXT NOT NULL DEFAULT '',"
    " ending INTEGER NOT NULL DEFAULT 0);",
    "CREATE INDEX jobs_by_display ON jobs (display, id);",
    "CREATE INDEX jobs_by_ending ON jobs (display, ending);",
    "CREATE INDEX jobs_by_frame ON jobs (frame) WHERE frame != 0;",
    "CREATE INDEX jobs_by_key ON jobs (display, key) WHERE key != '';",

    "CREATE TABLE displays (name TEXT PRIMARY KEY, content INTEGER NOT NULL,"
    " record TEXT NOT NULL) WITHOUT ROWID;",

    "CREATE TRIGGER job_deleted AFTER DELETE ON jobs" DROP_UNUSED("frame"),
    "CREATE TRIGGER job_stripped AFTER UPDATE OF frame ON jobs" DROP_UNUSED("frame"),
    "CREATE TRIGGER content_changed AFTER UPDATE OF content ON displays" DROP_UNUSED("content"),
    "COMMIT;",
};

bool schema_create(const char *directory, const char *path, struct problem *problem)
{
    struct store fresh = {.directory_fd = -1};
    char temporary[STORE_PATH_SIZE + 8];
    text_copy(fresh.directory, sizeof fresh.directory, directory);
    snprintf(temporary, sizeof temporary, "%s.new", path);
    unlink(temporary);
    bool ok =
        database_connect(&fresh, temporary, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, problem);
    for (size_t i = 0; ok && i < COUNT_OF(statements); i++)
        ok = database_script(&fresh, statements[i], problem);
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
    if (version > SCHEMA_VERSION)
        return problem_set(problem, PROBLEM_CONFLICT,
                           "the database has format version %d, from a newer epaperd than this one "
                           "(format %d); it is left untouched. Install the newer release again",
                           (int)version, SCHEMA_VERSION);
    if (application == APPLICATION_ID && version == SCHEMA_VERSION)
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
