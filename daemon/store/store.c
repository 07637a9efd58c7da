#include "store/store.h"

#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "store/owner.h"
#include "store/salvage.h"
#include "store/schema.h"
#include "store/stand_in.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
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

static bool open_database(struct store *store, struct problem *problem)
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

static bool open_or_stand_in(struct store *store, struct problem *problem)
{
    if (open_database(store, problem))
        return true;
    if (problem->status != PROBLEM_DISK_FULL ||
        faccessat(store->directory_fd, DATABASE_NAME, R_OK, 0) != 0)
        return false;
    struct problem second;
    const bool ok = stand_in_open(store, open_database, &second);
    log_error("%s", ok ? problem->detail : second.detail);
    database_note_refusal(store, problem);
    return ok;
}

static struct store *new_store(const char *directory, struct problem *problem)
{
    struct store *store = calloc(1, sizeof *store);
    if (!store) {
        problem_no_memory(problem);
        return NULL;
    }
    pthread_mutex_init(&store->lock, NULL);
    pthread_mutex_init(&store->refusal_lock, NULL);
    store->directory_fd = store->owner_fd = -1;
    text_copy(store->directory, sizeof store->directory, directory);
    return store;
}

struct store *store_open(const char *directory, struct problem *problem)
{
    struct store *store = new_store(directory, problem);
    if (!store || !file_make_directory(directory, 0750, problem) || !owner_claim(store, problem) ||
        !open_or_stand_in(store, problem)) {
        store_close(store);
        return NULL;
    }
    struct problem ignored;
    if (store_has_restore(store) && !store_apply_restore(store, &ignored))
        log_error("%s", ignored.detail);
    return store;
}

static bool connect_to_read(struct store *store, struct problem *problem)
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

struct store *store_open_to_read(const char *directory, struct problem *problem)
{
    struct store *store = new_store(directory, problem);
    if (store && connect_to_read(store, problem))
        return store;
    store_close(store);
    return NULL;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    database_disconnect(store);
    owner_release(store);
    pthread_mutex_destroy(&store->refusal_lock);
    pthread_mutex_destroy(&store->lock);
    free(store);
}

bool store_is_distrusted(const struct store *store)
{
    return store->distrusted;
}

bool store_is_writable(struct store *store, struct problem *why)
{
    pthread_mutex_lock(&store->refusal_lock);
    const bool writable = !store->refusal.status;
    if (!writable)
        *why = store->refusal;
    pthread_mutex_unlock(&store->refusal_lock);
    return writable;
}

void store_add_warnings(const struct store *store, struct warnings *warnings)
{
    if (store->kept_aside[0] && faccessat(store->directory_fd, store->kept_aside, F_OK, 0) == 0) {
        warnings_add(warnings,
                     "the database was damaged, and only its readable part is in use. Check "
                     "what is missing or restore a backup, then delete %s/%s",
                     store->directory, store->kept_aside);
        if (store->losses[0])
            warnings_add(warnings, "lost with the damaged database: %s", store->losses);
    }
    if (store->stands_in)
        warnings_add(warnings,
                     "the database needs a repair that cannot be written to %s, so changes are "
                     "refused. Make that disk writable, with free space, then restart epaperd",
                     store->directory);
    if (store->damaged)
        warnings_add(warnings, "the database is damaged; restart epaperd, which keeps it aside "
                               "and carries over what is readable");
}
