/* Taking up writing again once a read-only or full disk has been mended. */
#include "store/store.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "store/opening.h"
#include "store/owner.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/statvfs.h>
#include <unistd.h>

/* Rewriting a page succeeds on a full disk too, so it proves little with less room than this. */
#define LEAST_FREE_BYTES (256 << 10)
#define FIRST_PAUSE_MS SECOND_MS
#define LONGEST_PAUSE_MS MINUTE_MS

static bool looks_writable(const struct store *store)
{
    struct statvfs disk;
    return faccessat(store->directory_fd, ".", W_OK, 0) == 0 &&
           (faccessat(store->directory_fd, DATABASE_NAME, W_OK, 0) == 0 || errno == ENOENT) &&
           fstatvfs(store->directory_fd, &disk) == 0 &&
           (disk.f_blocks == 0 || (uint64_t)disk.f_bavail * disk.f_frsize >= LEAST_FREE_BYTES);
}

/* A disk that looks well and fails again and again is tried ever more seldom. */
static bool is_time_to_try(struct store *store)
{
    const int64_t now = clock_boot_ms();
    if (now < store->retry_boot)
        return false;
    const bool is_new = !store->retry_pause_ms || now > store->retry_boot + LONGEST_PAUSE_MS;
    store->retry_pause_ms =
        is_new ? FIRST_PAUSE_MS : earlier(2 * store->retry_pause_ms, LONGEST_PAUSE_MS);
    store->retry_boot = now + store->retry_pause_ms;
    return true;
}

static bool needs_connection(struct store *store)
{
    pthread_mutex_lock(&store->lock);
    const bool needs = store->stands_in || sqlite3_db_readonly(store->db, "main") == 1;
    pthread_mutex_unlock(&store->lock);
    return needs;
}

/* The file gets the repair that its stand-in had, and so the same rows. Reading goes on. */
static bool reconnect(struct store *store, struct problem *problem)
{
    struct store fresh = {.directory_fd = store->directory_fd};
    text_copy(fresh.directory, sizeof fresh.directory, store->directory);
    if (!opening_connect(&fresh, problem))
        return false;
    pthread_mutex_lock(&store->lock);
    database_disconnect(store);
    store->db = fresh.db;
    pthread_mutex_lock(&store->refusal_lock);
    store->stands_in = false;
    text_copy(store->kept_aside, sizeof store->kept_aside, fresh.kept_aside);
    text_copy(store->losses, sizeof store->losses, fresh.losses);
    pthread_mutex_unlock(&store->refusal_lock);
    pthread_mutex_unlock(&store->lock);
    return true;
}

/* Writes the first page as it is. */
static bool probe(struct store *store, struct problem *problem)
{
    char sql[48];
    snprintf(sql, sizeof sql, "PRAGMA user_version = %d", store->version);
    const bool ok = database_begin(store, problem) && database_script(store, sql, problem);
    return database_finish(store, ok, problem);
}

bool store_recover(struct store *store)
{
    struct problem problem;
    if (store_is_writable(store, &problem))
        return true;
    if (!looks_writable(store) || !is_time_to_try(store))
        return false;
    owner_announce(store);
    if ((needs_connection(store) && !reconnect(store, &problem)) || !probe(store, &problem)) {
        database_note_refusal(store, &problem);
        return false;
    }
    log_info("%s can be written again", store->directory);
    return true;
}
