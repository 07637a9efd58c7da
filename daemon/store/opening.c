#include "store/opening.h"

#include "base/file.h"
#include "base/log.h"
#include "store/salvage.h"
#include "store/schema.h"
#include "store/stand_in.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* Checking more than this at each start would hold up the first reply. */
#define THOROUGH_CHECK_BYTES (16 << 20)

/*
 * A rollback journal writes a new picture once, where a write-ahead log writes it twice. Keeping
 * the journal's file keeps its space, so small changes still succeed on a full disk.
 */
static const char settings[] = "PRAGMA journal_mode = PERSIST;"
                               "PRAGMA journal_size_limit = 262144;"
                               "PRAGMA synchronous = FULL;"
                               "PRAGMA secure_delete = OFF;"
                               "PRAGMA temp_store = MEMORY;";

static bool connect_checked(struct store *store, const char *path, struct problem *problem)
{
    struct stat status;
    const bool thorough = faccessat(store->directory_fd, SUSPECT_NAME, F_OK, 0) == 0 ||
                          (stat(path, &status) == 0 && status.st_size < THOROUGH_CHECK_BYTES);
    store->damaged = false;
    const bool ok = database_connect(store, path, SQLITE_OPEN_READWRITE, problem) &&
                    schema_check_version(store, problem) &&
                    database_script(store, "PRAGMA cache_size = -192", problem) &&
                    database_script(store, settings, problem) &&
                    schema_check_integrity(
                        store, thorough || store->version < schema_newest_version(), problem) &&
                    schema_migrate(store, problem);
    if (ok)
        unlinkat(store->directory_fd, SUSPECT_NAME, 0);
    else
        database_disconnect(store);
    return ok || problem_prefix(problem, "%s", path);
}

bool opening_connect(struct store *store, struct problem *problem)
{
    char path[STORE_PATH_SIZE];
    database_path(path, store->directory, DATABASE_NAME);
    if (access(path, F_OK) != 0 && errno == ENOENT) {
        unlinkat(store->directory_fd, DATABASE_NAME "-journal", 0);
        if (!schema_create(store->directory, path, schema_newest_version(), problem))
            return false;
    }
    if (!connect_checked(store, path, problem)) {
        if (!store->damaged)
            return false;
        log_error("%s", problem->detail);
        if (!salvage_database(store, problem) || !connect_checked(store, path, problem))
            return false;
        store->distrusted = true;
    }
    if (sqlite3_db_readonly(store->db, "main") == 1) {
        store->distrusted = true;
        problem_set(&store->refusal, PROBLEM_DISK_FULL,
                    "cannot store anything in %s; check its owner, and that the disk is not "
                    "read-only",
                    store->directory);
    }
    salvage_find_kept(store);
    return true;
}

bool opening_connect_or_stand_in(struct store *store, struct problem *problem)
{
    if (opening_connect(store, problem))
        return true;
    /* Lacking permission is a mistake to be told at once, and no outage to sit out. */
    const bool may_pass =
        faccessat(store->directory_fd, DATABASE_NAME, R_OK, 0) == 0 ||
        (errno == ENOENT && faccessat(store->directory_fd, ".", W_OK, 0) != 0 && errno == EROFS);
    if (problem->status != PROBLEM_DISK_FULL || !may_pass)
        return false;
    struct problem second;
    const bool ok = stand_in_open(store, opening_connect, &second);
    log_error("%s", ok ? problem->detail : second.detail);
    database_note_refusal(store, problem);
    return ok;
}

bool opening_connect_to_read(struct store *store, struct problem *problem)
{
    char path[STORE_PATH_SIZE];
    database_path(path, store->directory, DATABASE_NAME);
    if (access(path, R_OK) != 0)
        return (errno == ENOENT || file_problem(problem, "read", path)) &&
               database_connect(store, ":memory:", SQLITE_OPEN_READWRITE, problem) &&
               schema_build(store, schema_newest_version(), problem);
    return database_connect(store, path, SQLITE_OPEN_READONLY, problem) &&
           schema_check_version(store, problem) &&
           (store->version == schema_newest_version() ||
            problem_set(problem, PROBLEM_CONFLICT, "%s is still in an older format", path));
}
