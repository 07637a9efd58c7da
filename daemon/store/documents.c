#include "store/documents.h"

#include "base/clock.h"
#include "base/json.h"
#include "store/database.h"

#include <stdlib.h>
#include <string.h>

/* Content moves in pieces, so that a large asset never lies in memory. */
#define PIECE_SIZE 16384
#define SELECT_FACTS "SELECT name, facts, length(content), updated_at, rowid FROM documents "

struct transfer {
    struct store *store;
    struct spool *spool;
    struct problem *problem;
    struct sha256_ctx *digest; /* if set, what is read goes here and not to the spool */
};

typedef bool piece_handler(sqlite3_blob *blob, int offset, int size,
                           const struct transfer *transfer);

static bool each_piece(struct transfer *transfer, int64_t row, bool writing, piece_handler *handle)
{
    sqlite3_blob *blob;
    if (sqlite3_blob_open(transfer->store->db, "main", "documents", "content", row, writing,
                          &blob) != SQLITE_OK)
        return database_problem(transfer->store, transfer->problem);
    const int size = sqlite3_blob_bytes(blob);
    bool ok = true;
    for (int at = 0; ok && at < size; at += PIECE_SIZE)
        ok = handle(blob, at, size - at < PIECE_SIZE ? size - at : PIECE_SIZE, transfer);
    sqlite3_blob_close(blob);
    return ok;
}

static bool write_piece(sqlite3_blob *blob, int offset, int size, const struct transfer *transfer)
{
    uint8_t piece[PIECE_SIZE];
    return spool_read_at(transfer->spool, (size_t)offset, piece, (size_t)size, transfer->problem) &&
           (sqlite3_blob_write(blob, piece, size, offset) == SQLITE_OK ||
            database_problem(transfer->store, transfer->problem));
}

static bool read_piece(sqlite3_blob *blob, int offset, int size, const struct transfer *transfer)
{
    uint8_t piece[PIECE_SIZE];
    if (sqlite3_blob_read(blob, piece, size, offset) != SQLITE_OK)
        return database_problem(transfer->store, transfer->problem);
    if (!transfer->digest)
        return spool_append(transfer->spool, piece, (size_t)size, transfer->problem);
    sha256_update(transfer->digest, (size_t)size, piece);
    return true;
}

static bool compare_piece(sqlite3_blob *blob, int offset, int size, const struct transfer *transfer)
{
    uint8_t stored[PIECE_SIZE], given[PIECE_SIZE];
    return sqlite3_blob_read(blob, stored, size, offset) == SQLITE_OK &&
           spool_read_at(transfer->spool, (size_t)offset, given, (size_t)size, transfer->problem) &&
           memcmp(stored, given, (size_t)size) == 0;
}

bool store_put_document(struct store *store, const char *kind, const char *name,
                        const json_t *facts, const struct spool *content, struct problem *problem)
{
    char *text = facts ? json_dumps(facts, JSON_COMPACT) : strdup("{}");
    if (!text)
        return problem_no_memory(problem);
    struct transfer transfer = {store, (struct spool *)content, problem, NULL};
    const struct value *values = VALUES(TEXT(kind), TEXT(name), TEXT(text), INTEGER(content->size),
                                        INTEGER(clock_wall_ms()));
    int64_t twin = 0;
    bool ok = database_begin(store, problem) &&
              database_integer(store,
                               "SELECT rowid FROM documents WHERE kind = ?1 AND name = ?2"
                               " AND facts = ?3 AND length(content) = ?4",
                               values, &twin, problem);
    if (ok && !(twin && each_piece(&transfer, twin, false, compare_piece)))
        ok = database_run(store, "REPLACE INTO documents VALUES (?1, ?2, ?3, ?5, zeroblob(?4))",
                          values, problem) &&
             each_piece(&transfer, sqlite3_last_insert_rowid(store->db), true, write_piece);
    free(text);
    return database_finish(store, ok, problem);
}

struct listing {
    json_t *entries;
    struct transfer transfer;
};

static bool read_entry(void *context, sqlite3_stmt *row, struct problem *problem)
{
    struct listing *listing = context;
    json_t *entry = json_pack("{s:o}", "name", json_text_or_null(database_text(row, 0)));
    json_object_update_new(entry, json_loads(database_text(row, 1), 0, NULL));
    json_object_set_new(entry, "size", json_integer(sqlite3_column_int64(row, 2)));
    json_object_set_new(entry, "updated_at", json_time_or_null(sqlite3_column_int64(row, 3)));
    if (json_array_append_new(listing->entries, entry) != 0)
        return problem_no_memory(problem);
    return !listing->transfer.spool ||
           each_piece(&listing->transfer, sqlite3_column_int64(row, 4), false, read_piece);
}

json_t *store_get_document(struct store *store, const char *kind, const char *name,
                           struct spool *content, struct problem *problem)
{
    struct listing listing = {json_array(), {store, content, problem, NULL}};
    json_t *entry = NULL;
    if (database_read(store, SELECT_FACTS "WHERE kind = ? AND name = ?",
                      VALUES(TEXT(kind), TEXT(name)), read_entry, &listing, problem)) {
        entry = json_incref(json_array_get(listing.entries, 0));
        if (!entry)
            problem_set(problem, PROBLEM_NOT_FOUND, "there is no %s named \"%.80s\"", kind, name);
    }
    json_decref(listing.entries);
    return entry;
}

json_t *store_list_documents(struct store *store, const char *kind, struct problem *problem)
{
    struct listing listing = {.entries = json_array()};
    if (database_read(store, SELECT_FACTS "WHERE kind = ? ORDER BY name", VALUES(TEXT(kind)),
                      read_entry, &listing, problem))
        return listing.entries;
    json_decref(listing.entries);
    return NULL;
}

bool store_digest_document(struct store *store, const char *kind, const char *name,
                           char hex[DIGEST_TEXT_SIZE], struct problem *problem)
{
    struct sha256_ctx digest;
    sha256_init(&digest);
    int64_t row = 0;
    pthread_mutex_lock(&store->lock);
    const bool ok =
        database_integer(store, "SELECT rowid FROM documents WHERE kind = ? AND name = ?",
                         VALUES(TEXT(kind), TEXT(name)), &row, problem) &&
        (!row ||
         each_piece(&(struct transfer){store, NULL, problem, &digest}, row, false, read_piece));
    pthread_mutex_unlock(&store->lock);
    hex[0] = '\0';
    if (row)
        digest_finish(&digest, hex);
    return ok;
}

bool store_delete_document(struct store *store, const char *kind, const char *name,
                           struct problem *problem)
{
    bool ok = database_begin(store, problem) &&
              database_run(store, "DELETE FROM documents WHERE kind = ? AND name = ?",
                           VALUES(TEXT(kind), TEXT(name)), problem);
    const bool frees_much = ok && sqlite3_changes(store->db) > 0 && strcmp(kind, KIND_ASSET) == 0;
    ok = database_finish(store, ok, problem);
    /* Giving the space back needs some itself; if that fails, the database reuses it. */
    struct problem ignored;
    if (ok && frees_much)
        database_read(store, "PRAGMA incremental_vacuum", NULL, NULL, NULL, &ignored);
    return ok;
}

bool store_measure_documents(struct store *store, const char *kind, const char *except,
                             int64_t *bytes, struct problem *problem)
{
    return database_read(store,
                         "SELECT sum(length(content)) FROM documents WHERE kind = ? AND name != ?",
                         VALUES(TEXT(kind), TEXT(except)), database_first_integer, bytes, problem);
}

bool store_count_documents(struct store *store, const char *kind, int64_t *count,
                           struct problem *problem)
{
    return database_read(store, "SELECT count(*) FROM documents WHERE kind = ?", VALUES(TEXT(kind)),
                         database_first_integer, count, problem);
}
