/* Inside the store: its one SQLite connection, and short ways to use it. */
#pragma once

#include "base/errand.h"

#include <limits.h>
#include <pthread.h>
#include <sqlite3.h>
#include <stdatomic.h>
#include <stdint.h>

#define DATABASE_NAME "epaperd.db"
#define OWNER_NAME "lock"
/* A checked backup that waits to be taken up. */
#define RESTORE_NAME "restore.db"
#define RESTORE_FAILED_NAME "restore.failed"
/* Left when damage is met at run time, so that the next start checks everything. */
#define SUSPECT_NAME "suspect"
#define DAMAGED_PREFIX DATABASE_NAME ".damaged-"
/* A folder with the list of what was lost, and documents that may not be current. */
#define SALVAGED_PREFIX "salvaged-"
#define STORE_PATH_SIZE (PATH_MAX + 64)

struct store {
    pthread_mutex_t lock;
    sqlite3 *db;
    int version; /* of the format that `db` holds */
    char directory[PATH_MAX];
    int directory_fd, owner_fd; /* they hold the locks */
    bool distrusted;            /* refreshes may have happened that it does not show */
    bool stands_in;             /* `db` is a repaired copy, which takes no changes */
    char kept_aside[NAME_MAX + 1];
    char losses[512]; /* with that file, in words; empty if none is known */
    atomic_bool damaged;

    /* Never held while waiting for the disk. Also guards `stands_in`, `kept_aside`, `losses`. */
    pthread_mutex_t refusal_lock;
    struct problem refusal; /* why the disk takes no writes; its status is 0 while it does */
    struct bell bell;       /* or all zero */
    int64_t retry_boot, retry_pause_ms; /* store_recover's */
};

struct value {
    enum { VALUE_INTEGER, VALUE_TEXT, VALUE_BLOB } type;
    int64_t integer; /* or the blob's size */
    const void *data;
};
#define INTEGER(number)                                                                            \
    {                                                                                              \
        VALUE_INTEGER, (int64_t)(number), NULL                                                     \
    }
#define TEXT(string)                                                                               \
    {                                                                                              \
        VALUE_TEXT, 0, string                                                                      \
    }
#define BLOB(bytes, size)                                                                          \
    {                                                                                              \
        VALUE_BLOB, (int64_t)(size), bytes                                                         \
    }
/* One for each parameter of a statement, in order. */
#define VALUES(...) ((const struct value[]){__VA_ARGS__})

/* Reads the current row. Returning false, with a problem, stops the query. */
typedef bool row_reader(void *context, sqlite3_stmt *row, struct problem *problem);
/* Its context is an int64_t. */
row_reader database_first_integer;

void database_path(char path[STORE_PATH_SIZE], const char *directory, const char *name);
bool database_connect(struct store *store, const char *path, int flags, struct problem *problem);
void database_disconnect(struct store *store);
/* Words the connection's last error. Returns false. */
bool database_problem(struct store *store, struct problem *problem);
/* Keeps the reason why the disk takes no writes, or with NULL that it does. */
void database_note_refusal(struct store *store, const struct problem *why);

/* The caller holds the lock for these. */
bool database_script(struct store *store, const char *sql, struct problem *problem);
bool database_query(struct store *store, const char *sql, const struct value *values,
                    row_reader *read, void *context, struct problem *problem);
bool database_run(struct store *store, const char *sql, const struct value *values,
                  struct problem *problem);
/* The first column of the last row; `number` is left alone when there is none. */
bool database_integer(struct store *store, const char *sql, const struct value *values,
                      int64_t *number, struct problem *problem);
/* A column's text, never NULL. */
const char *database_text(sqlite3_stmt *row, int column);

/* database_query with the lock taken around it. */
bool database_read(struct store *store, const char *sql, const struct value *values,
                   row_reader *read, void *context, struct problem *problem);
/* Takes the lock and starts a transaction. Always follow it with database_finish. */
bool database_begin(struct store *store, struct problem *problem);
/* Commits durably if `ok`, else rolls back; releases the lock; says whether all was stored. */
bool database_finish(struct store *store, bool ok, struct problem *problem);
