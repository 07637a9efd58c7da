#include "store/database.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* A backup holds a read lock while it copies. */
#define BUSY_TIMEOUT_MS 30000

void database_path(char path[STORE_PATH_SIZE], const char *directory, const char *name)
{
    snprintf(path, STORE_PATH_SIZE, "%s/%s", directory, name);
}

bool database_connect(struct store *store, const char *path, int flags, struct problem *problem)
{
    if (sqlite3_open_v2(path, &store->db, flags | SQLITE_OPEN_NOMUTEX, NULL) != SQLITE_OK) {
        database_problem(store, problem);
        database_disconnect(store);
        return problem_prefix(problem, "%s", path);
    }
    sqlite3_busy_timeout(store->db, BUSY_TIMEOUT_MS);
    sqlite3_db_config(store->db, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    return true;
}

void database_disconnect(struct store *store)
{
    sqlite3_close(store->db);
    store->db = NULL;
}

static void note_damage(struct store *store)
{
    if (atomic_exchange(&store->damaged, true) || store->directory_fd < 0)
        return;
    const int fd = openat(store->directory_fd, SUSPECT_NAME, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    if (fd >= 0)
        close(fd);
}

bool database_problem(struct store *store, struct problem *problem)
{
    const int code = sqlite3_errcode(store->db), error = sqlite3_system_errno(store->db);
    const char *message = sqlite3_errmsg(store->db);
    char scratch[128];
    /* SQLite opens its journal for every transaction, even one that only reads. */
    if (code == SQLITE_CANTOPEN && (error == EMFILE || error == ENFILE)) {
        problem_set(problem, PROBLEM_UNAVAILABLE, "cannot use the database (%s); try again shortly",
                    strerror_r(error, scratch, sizeof scratch));
        problem->retry_after = 5;
        return false;
    }
    switch (code) {
    case SQLITE_NOMEM:
        return problem_no_memory(problem);
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        note_damage(store);
        return problem_set(problem, PROBLEM_INTERNAL, "the database is damaged (%s)", message);
    case SQLITE_BUSY:
        problem_set(problem, PROBLEM_UNAVAILABLE, "another program keeps the database locked");
        problem->retry_after = 10;
        return false;
    case SQLITE_FULL:
        return problem_set(problem, PROBLEM_DISK_FULL,
                           "the disk that holds %s is full; free some space, or delete assets",
                           store->directory);
    case SQLITE_READONLY:
    case SQLITE_CANTOPEN:
    case SQLITE_IOERR:
        return problem_set(problem, PROBLEM_DISK_FULL,
                           "cannot store anything in %s (%s); check its owner, and that the disk "
                           "is neither full nor read-only",
                           store->directory,
                           error && code != SQLITE_READONLY
                               ? strerror_r(error, scratch, sizeof scratch)
                               : message);
    default:
        return problem_set(problem, PROBLEM_INTERNAL, "the database failed: %s", message);
    }
}

void database_note_refusal(struct store *store, const struct problem *why)
{
    pthread_mutex_lock(&store->refusal_lock);
    if (why && !store->refusal.status && store->bell.ring)
        store->bell.ring(store->bell.context);
    store->refusal = why ? *why : (struct problem){0};
    pthread_mutex_unlock(&store->refusal_lock);
}

bool database_script(struct store *store, const char *sql, struct problem *problem)
{
    return sqlite3_exec(store->db, sql, NULL, NULL, NULL) == SQLITE_OK ||
           database_problem(store, problem);
}

static int bind_value(sqlite3_stmt *statement, int index, const struct value *value)
{
    if (value->type == VALUE_INTEGER)
        return sqlite3_bind_int64(statement, index, value->integer);
    if (value->type == VALUE_TEXT)
        return sqlite3_bind_text(statement, index, value->data, -1, SQLITE_STATIC);
    return sqlite3_bind_blob64(statement, index, value->data ? value->data : "",
                               (sqlite3_uint64)value->integer, SQLITE_STATIC);
}

bool database_query(struct store *store, const char *sql, const struct value *values,
                    row_reader *read, void *context, struct problem *problem)
{
    sqlite3_stmt *statement;
    int code = sqlite3_prepare_v2(store->db, sql, -1, &statement, NULL);
    for (int i = 0; values && code == SQLITE_OK && i < sqlite3_bind_parameter_count(statement); i++)
        code = bind_value(statement, i + 1, &values[i]);
    bool ok = true;
    while (ok && (code == SQLITE_OK || code == SQLITE_ROW)) {
        code = sqlite3_step(statement);
        if (code == SQLITE_ROW && read)
            ok = read(context, statement, problem);
    }
    if (ok && code != SQLITE_DONE)
        ok = database_problem(store, problem);
    sqlite3_finalize(statement);
    return ok;
}

bool database_run(struct store *store, const char *sql, const struct value *values,
                  struct problem *problem)
{
    return database_query(store, sql, values, NULL, NULL, problem);
}

bool database_first_integer(void *number, sqlite3_stmt *row, struct problem *problem)
{
    (void)problem;
    *(int64_t *)number = sqlite3_column_int64(row, 0);
    return true;
}

bool database_integer(struct store *store, const char *sql, const struct value *values,
                      int64_t *number, struct problem *problem)
{
    return database_query(store, sql, values, database_first_integer, number, problem);
}

const char *database_text(sqlite3_stmt *row, int column)
{
    const unsigned char *text = sqlite3_column_text(row, column);
    return text ? (const char *)text : "";
}

bool database_read(struct store *store, const char *sql, const struct value *values,
                   row_reader *read, void *context, struct problem *problem)
{
    pthread_mutex_lock(&store->lock);
    const bool ok = database_query(store, sql, values, read, context, problem);
    pthread_mutex_unlock(&store->lock);
    return ok;
}

bool database_begin(struct store *store, struct problem *problem)
{
    pthread_mutex_lock(&store->lock);
    return database_script(store, "BEGIN IMMEDIATE", problem);
}

/* Since it was last asked. Storing what is already there writes none, and so proves nothing. */
static int count_pages_written(struct store *store)
{
    int pages = 0, most;
    sqlite3_db_status(store->db, SQLITE_DBSTATUS_CACHE_WRITE, &pages, &most, true);
    return pages;
}

bool database_finish(struct store *store, bool ok, struct problem *problem)
{
    ok = ok && database_script(store, "COMMIT", problem);
    if (!sqlite3_get_autocommit(store->db))
        sqlite3_exec(store->db, "ROLLBACK", NULL, NULL, NULL);
    const bool wrote = count_pages_written(store) > 0;
    if (ok ? wrote : problem->status == PROBLEM_DISK_FULL)
        database_note_refusal(store, ok ? NULL : problem);
    pthread_mutex_unlock(&store->lock);
    return ok;
}
