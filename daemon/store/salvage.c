#include "store/salvage.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "store/schema.h"

#include <dirent.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

struct rescue {
    struct store *from, *into;
    const char *table;
    int rows;
};

static bool rescue_row(void *context, sqlite3_stmt *row, struct problem *problem)
{
    struct rescue *rescue = context;
    const int columns = sqlite3_column_count(row);
    struct buffer sql = {0};
    buffer_printf(&sql, "INSERT OR IGNORE INTO %s VALUES (?", rescue->table);
    for (int i = 1; i < columns; i++)
        buffer_printf(&sql, ", ?");
    buffer_printf(&sql, ")");

    sqlite3_stmt *insert = NULL;
    sqlite3_prepare_v2(rescue->into->db, buffer_text(&sql), -1, &insert, NULL);
    for (int i = 0; insert && i < columns; i++)
        sqlite3_bind_value(insert, i + 1, sqlite3_column_value(row, i));
    const bool ok = sqlite3_step(insert) == SQLITE_DONE || database_problem(rescue->into, problem);
    rescue->rows += ok ? sqlite3_changes(rescue->into->db) : 0;
    sqlite3_finalize(insert);
    buffer_free(&sql);
    return ok;
}

/* A scan ends at the first broken page, so a table is read from both ends. */
static bool rescue_table(void *context, sqlite3_stmt *table, struct problem *problem)
{
    (void)problem;
    struct rescue *rescue = context;
    rescue->table = database_text(table, 0);
    bool whole = false;
    for (int backwards = 0; backwards <= 1 && !whole; backwards++) {
        char sql[200];
        struct problem expected;
        snprintf(sql, sizeof sql, "SELECT * FROM %s NOT INDEXED ORDER BY %s %s", rescue->table,
                 database_text(table, 1), backwards ? "DESC" : "");
        whole = database_query(rescue->from, sql, NULL, rescue_row, rescue, &expected);
    }
    return true;
}

/* Rows fit only the tables of their own version, so the new file is migrated afterwards. */
static int version_to_rescue(const struct store *damaged)
{
    const int version = schema_version_in_header(damaged);
    return version >= 1 && version < schema_newest_version() ? version : schema_newest_version();
}

static bool rescue_file(struct rescue *rescue, const char *damaged_path, const char *fresh_path,
                        struct problem *problem)
{
    struct store *into = rescue->into;
    if (!database_connect(rescue->from, damaged_path, SQLITE_OPEN_READONLY, problem))
        return false;
    /* This lets SQLite read a file that is shorter than its header says. */
    sqlite3_db_config(rescue->from->db, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 1, NULL);
    const bool ok =
        schema_create(into->directory, fresh_path, version_to_rescue(rescue->from), problem) &&
        database_connect(into, fresh_path, SQLITE_OPEN_READWRITE, problem) &&
        database_script(into, "PRAGMA journal_mode = OFF; BEGIN", problem) &&
        schema_visit_tables(into, rescue_table, rescue, problem) &&
        /* Ids of lost jobs are not handed out again. */
        database_script(into, "UPDATE sqlite_sequence SET seq = seq + 1000; COMMIT", problem);
    database_disconnect(into);
    database_disconnect(rescue->from);
    return ok;
}

bool salvage_database(struct store *store, struct problem *problem)
{
    char path[STORE_PATH_SIZE], aside[STORE_PATH_SIZE], fresh[STORE_PATH_SIZE], name[64];
    snprintf(name, sizeof name, DAMAGED_PREFIX "%" PRId64, clock_wall_ms());
    database_path(path, store->directory, DATABASE_NAME);
    database_path(aside, store->directory, name);
    database_path(fresh, store->directory, DATABASE_NAME ".salvage");

    struct store damaged = {.directory_fd = -1};
    struct rescue rescue = {.from = &damaged, .into = store};
    bool ok = rescue_file(&rescue, path, fresh, problem);
    unlinkat(store->directory_fd, DATABASE_NAME "-journal", 0);
    /* The second name comes first, so that a power cut never leaves the directory looking new. */
    if (ok && ((link(path, aside) != 0 && rename(path, aside) != 0) || rename(fresh, path) != 0))
        ok = file_problem(problem, "set aside", path);
    unlink(fresh);
    if (ok && !store->stands_in)
        log_error("the damaged database is kept as %s; %d readable rows were carried over", aside,
                  rescue.rows);
    return ok && file_sync_parent(path, problem);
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
}
