#include "store/rescue.h"

#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "store/documents.h"
#include "store/row_tables.h"

#include <stdio.h>
#include <string.h>

enum { DOCUMENT_KIND, DOCUMENT_NAME, DOCUMENT_FACTS, DOCUMENT_CONTENT = 4 };

/* What the indexes say there was, and the documents that were written to the folder. */
static const char notes[] =
    "CREATE TEMP TABLE named (kind, name, row, PRIMARY KEY (kind, name, row));"
    "CREATE TEMP TABLE numbered (id INTEGER PRIMARY KEY);"
    "CREATE TEMP TABLE doubted (kind, name, row, PRIMARY KEY (kind, name))";

/* What users have made, with its place in a folder for `apply`. Assets alone are not JSON. */
static const struct work {
    const char *kind, *folder, *suffix;
} works[] = {{KIND_ASSET, "assets", ""},
             {KIND_DASHBOARD, "dashboards", ".json"},
             {KIND_DATA, "data", ".json"},
             {KIND_PLAYLIST, "playlists", ".json"}};

struct rescue {
    struct store *into;
    const char *folder;
    json_t *tables;
    int64_t last_job;
    struct rescued *rescued;
};

static bool says(const struct page_field *field, const char *text)
{
    return field->size == strlen(text) && memcmp(field->bytes, text, field->size) == 0;
}

/* For a document, or its entry in the index. NULL unless it is a user's, with a legible name. */
static const struct work *identify(const struct page_row *row, char name[NAME_MAX_LENGTH + 1])
{
    const struct page_field *field = &row->fields[DOCUMENT_NAME];
    snprintf(name, NAME_MAX_LENGTH + 1, "%.*s", (int)field->size, (const char *)field->bytes);
    if (!says(field, name) || !text_check_name(name, "name", &(struct problem){0}))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(works); i++)
        if (says(&row->fields[DOCUMENT_KIND], works[i].kind))
            return &works[i];
    return NULL;
}

static bool is_json(const struct page_field *field)
{
    json_t *value = json_loadb((const char *)field->bytes, field->size, JSON_DECODE_ANY, NULL);
    json_decref(value);
    return value != NULL;
}

static bool is_sound_document(const struct page_row *row, const struct work *work)
{
    return !row->is_torn && is_json(&row->fields[DOCUMENT_FACTS]) &&
           (!work || !work->suffix[0] || is_json(&row->fields[DOCUMENT_CONTENT]));
}

static bool insert(struct rescue *rescue, const char *table, const struct page_row *row,
                   struct problem *problem)
{
    if (!row_tables_insert(rescue->into, rescue->tables, table, row, problem))
        return false;
    rescue->rescued->rows += sqlite3_changes(rescue->into->db);
    return true;
}

static bool note_name(struct rescue *rescue, const struct work *work, const char *name,
                      int64_t rowid, struct problem *problem)
{
    return !work || database_run(rescue->into, "INSERT OR IGNORE INTO named VALUES (?, ?, ?)",
                                 VALUES(TEXT(work->kind), TEXT(name), INTEGER(rowid)), problem);
}

/* The entries of the documents' and the jobs' indexes, and the counter of jobs. */
static bool take_hint(struct rescue *rescue, const struct page_row *row, struct problem *problem)
{
    char name[NAME_MAX_LENGTH + 1];
    if (!row->is_index && strcmp(row->types, "TI") == 0 && says(&row->fields[0], "jobs"))
        rescue->last_job = row->fields[1].integer;
    if (row->is_index && strcmp(row->types, "TTI") == 0)
        return note_name(rescue, identify(row, name), name, row->fields[2].integer, problem);
    return !row->is_index || strcmp(row->types, "TII") != 0 ||
           database_run(rescue->into, "INSERT OR IGNORE INTO numbered VALUES (?)",
                        VALUES(INTEGER(row->fields[2].integer)), problem);
}

static bool take_current(void *context, const struct page_row *row, struct problem *problem)
{
    struct rescue *rescue = context;
    const char *table = row_tables_find(rescue->tables, row);
    if (!table)
        return take_hint(rescue, row, problem);
    if (strcmp(table, "documents") != 0)
        return row->is_torn || insert(rescue, table, row, problem);
    char name[NAME_MAX_LENGTH + 1];
    const struct work *work = identify(row, name);
    return is_sound_document(row, work) ? insert(rescue, table, row, problem)
                                        : note_name(rescue, work, name, row->rowid, problem);
}

/* A disk with no room for it must not cost the rest, and the damaged file is kept anyway. */
static bool write_doubted(const struct rescue *rescue, const struct work *work, const char *name,
                          const struct page_row *row, struct problem *problem)
{
    const struct page_field *content = &row->fields[DOCUMENT_CONTENT];
    const struct value *values = VALUES(TEXT(work->kind), TEXT(name), INTEGER(row->rowid));
    int64_t outdone = 0;
    if (!database_integer(rescue->into,
                          "SELECT 1 FROM documents WHERE kind = ?1 AND name = ?2 UNION SELECT 1"
                          " FROM doubted WHERE kind = ?1 AND name = ?2 AND row >= ?3",
                          values, &outdone, problem))
        return false;
    if (outdone)
        return true;
    char folder[STORE_PATH_SIZE], path[STORE_PATH_SIZE + 2 * NAME_MAX_LENGTH];
    database_path(folder, rescue->folder, work->folder);
    snprintf(path, sizeof path, "%s/%s%s", folder, name, work->suffix);
    if (file_make_directory(folder, 0700, problem) &&
        file_replace(path, content->bytes, content->size, 0600, problem))
        return database_run(rescue->into, "REPLACE INTO doubted VALUES (?, ?, ?)", values, problem);
    log_error("%s", problem->detail);
    return true;
}

/* NULL unless the row is a user's document, and whole. */
static const struct work *identify_sound(const struct rescue *rescue, const struct page_row *row,
                                         char name[NAME_MAX_LENGTH + 1])
{
    const char *table = row_tables_find(rescue->tables, row);
    const struct work *work = table && strcmp(table, "documents") == 0 ? identify(row, name) : NULL;
    return work && is_sound_document(row, work) ? work : NULL;
}

/* A document that is stored again gets another rowid, so the index tells which is current. */
static bool take_if_indexed(void *context, const struct page_row *row, struct problem *problem)
{
    struct rescue *rescue = context;
    char name[NAME_MAX_LENGTH + 1];
    const struct work *work = identify_sound(rescue, row, name);
    int64_t indexed = 0;
    return !work || (database_integer(rescue->into,
                                      "SELECT 1 FROM named WHERE kind = ? AND name = ? AND row = ?",
                                      VALUES(TEXT(work->kind), TEXT(name), INTEGER(row->rowid)),
                                      &indexed, problem) &&
                     (!indexed || insert(rescue, "documents", row, problem)));
}

static bool take_doubted(void *rescue, const struct page_row *row, struct problem *problem)
{
    char name[NAME_MAX_LENGTH + 1];
    const struct work *work = identify_sound(rescue, row, name);
    return !work || write_doubted(rescue, work, name, row, problem);
}

static bool add_loss(void *losses, sqlite3_stmt *row, struct problem *problem)
{
    return buffer_printf(losses, "%s\n", database_text(row, 0)) || problem_no_memory(problem);
}

/* An entry of the index of jobs' keys looks like a document's. */
static const char list_losses[] =
    "SELECT * FROM (SELECT kind || ' ' || name FROM named"
    "  WHERE (kind, name) NOT IN (SELECT kind, name FROM documents)"
    "  AND (kind, name, row) NOT IN (SELECT display, key, id FROM jobs)"
    "  UNION SELECT kind || ' ' || name FROM doubted ORDER BY 1)"
    " UNION ALL SELECT * FROM (SELECT count(*) || iif(count(*) = 1, ' job', ' jobs') FROM numbered"
    "  WHERE id NOT IN (SELECT id FROM jobs) HAVING count(*) > 0)";

static bool finish(struct rescue *rescue, struct problem *problem)
{
    /* Ids of lost jobs are not handed out again. */
    return database_script(rescue->into,
                           "DELETE FROM displays WHERE NOT json_valid(record);"
                           "DELETE FROM sqlite_sequence WHERE name = 'jobs'",
                           problem) &&
           database_run(
               rescue->into,
               "INSERT INTO sqlite_sequence SELECT 'jobs', max(id) + 1000 FROM (SELECT id FROM jobs"
               " UNION SELECT id FROM numbered UNION SELECT ?) WHERE id < 1 << 53",
               VALUES(INTEGER(rescue->last_job)), problem) &&
           database_query(rescue->into, list_losses, NULL, add_loss, &rescue->rescued->losses,
                          problem);
}

bool rescue_rows(struct store *into, const char *damaged_path, const char *folder,
                 struct rescued *rescued, struct problem *problem)
{
    struct rescue rescue = {into, folder, row_tables_read(into, problem), 0, rescued};
    struct pages pages = {.fd = -1};
    int64_t last_root = 0;
    const bool ok =
        rescue.tables && database_script(into, notes, problem) &&
        database_integer(into, "SELECT max(rootpage) FROM sqlite_schema", NULL, &last_root,
                         problem) &&
        pages_open(&pages, damaged_path, (uint32_t)last_root, problem) &&
        page_rows_visit(&pages, PAGE_IN_USE, take_current, &rescue, problem) &&
        page_rows_visit(&pages, PAGE_UNSURE, take_if_indexed, &rescue, problem) &&
        (!folder || page_rows_visit(&pages, PAGE_UNSURE, take_doubted, &rescue, problem)) &&
        finish(&rescue, problem);
    pages_close(&pages);
    json_decref(rescue.tables);
    return ok;
}
