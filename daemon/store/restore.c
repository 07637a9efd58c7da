/* Takes up a backup that waits in the state directory. */
#include "store/store.h"

#include "base/log.h"
#include "schedule/restore.h"
#include "store/display_row.h"
#include "store/schema.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool restore_display(void *store, sqlite3_stmt *row, struct problem *problem)
{
    const char *name = database_text(row, 0);
    struct display_row present = {0}, backup = {0};
    if (!database_query(store, "SELECT content, record FROM main.displays WHERE name = ?",
                        VALUES(TEXT(name)), display_row_read, &present, problem) ||
        !database_query(store, "SELECT content, record FROM backup.displays WHERE name = ?",
                        VALUES(TEXT(name)), display_row_read, &backup, problem))
        return problem_prefix(problem, "display %s", name);
    if (!present.found && !backup.found)
        return problem_set(problem, PROBLEM_INTERNAL, "the name of a display is damaged");
    const struct display_row restored = {
        .record = record_restored(present.found ? &present.record : NULL,
                                  backup.found ? &backup.record : NULL),
        .notes = notes_restored(present.found ? &present.notes : NULL,
                                backup.found ? &backup.notes : NULL),
    };
    return display_row_write(store, name, &restored, problem);
}

static bool restore_displays(struct store *store, struct problem *problem)
{
    /* Materialised, since the table changes during the walk. */
    return database_query(store,
                          "WITH names AS MATERIALIZED (SELECT name FROM main.displays"
                          " UNION SELECT name FROM backup.displays) SELECT name FROM names",
                          NULL, restore_display, store, problem);
}

static bool empty_table(void *store, sqlite3_stmt *row, struct problem *problem)
{
    const char *table = database_text(row, 0);
    char sql[200];
    snprintf(sql, sizeof sql, "DELETE FROM main.%s", table);
    return strcmp(table, "displays") == 0 || database_script(store, sql, problem);
}

static bool fill_table(void *store, sqlite3_stmt *row, struct problem *problem)
{
    const char *table = database_text(row, 0);
    char sql[200];
    snprintf(sql, sizeof sql, "INSERT INTO main.%s SELECT * FROM backup.%s", table, table);
    return strcmp(table, "displays") == 0 || database_script(store, sql, problem);
}

static bool replace_content(struct store *store, const char *path, struct problem *problem)
{
    if (!database_read(store, "ATTACH ? AS backup", VALUES(TEXT(path)), NULL, NULL, problem))
        return false;
    /* Filling comes last, as the triggers drop the frames that the old rows used. */
    bool ok =
        database_begin(store, problem) && schema_visit_tables(store, empty_table, store, problem) &&
        restore_displays(store, problem) && schema_visit_tables(store, fill_table, store, problem);
    ok = database_finish(store, ok, problem);
    struct problem ignored;
    database_read(store, "DETACH backup", NULL, NULL, NULL, &ignored);
    return ok;
}

/* The file is our own copy, and once migrated it has the very tables that it is copied into. */
static bool migrate_backup(const struct store *store, const char *path, struct problem *problem)
{
    struct store backup = {.directory_fd = -1};
    text_copy(backup.directory, sizeof backup.directory, store->directory);
    const bool ok = database_connect(&backup, path, SQLITE_OPEN_READWRITE, problem) &&
                    schema_check_version(&backup, problem) &&
                    database_script(&backup, "PRAGMA temp_store = MEMORY", problem) &&
                    schema_migrate(&backup, problem);
    database_disconnect(&backup);
    return ok;
}

bool store_has_restore(const struct store *store)
{
    return faccessat(store->directory_fd, RESTORE_NAME, F_OK, 0) == 0;
}

bool store_apply_restore(struct store *store, struct problem *problem)
{
    char path[STORE_PATH_SIZE];
    database_path(path, store->directory, RESTORE_NAME);
    const bool ok = migrate_backup(store, path, problem) && replace_content(store, path, problem);
    /* Either way it goes: taken up by surprise at some later start, it would undo newer work. */
    if (ok)
        unlinkat(store->directory_fd, RESTORE_NAME, 0);
    else
        renameat(store->directory_fd, RESTORE_NAME, store->directory_fd, RESTORE_FAILED_NAME);
    fsync(store->directory_fd);
    if (ok)
        log_info("restored a backup");
    return ok || problem_prefix(problem, "the backup was not restored");
}
