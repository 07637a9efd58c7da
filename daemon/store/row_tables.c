#include "store/row_tables.h"

#include "base/json.h"

#include <string.h>

/* A column's type is a letter as in struct page_row, or one of these. */
#define ROWID 'K'
#define ANY '*'

static bool read_column(void *tables, sqlite3_stmt *row, struct problem *problem)
{
    const char *name = database_text(row, 0);
    if (!json_object_get(tables, name))
        json_object_set_new(
            tables, name,
            json_pack("{s:b, s:[]}", "is_index", sqlite3_column_int(row, 1), "columns"));
    json_t *column = json_pack("{s:s, s:i, s:b}", "name", database_text(row, 2), "type",
                               database_text(row, 3)[0], "optional", sqlite3_column_int(row, 4));
    return json_array_append_new(json_object_get(json_object_get(tables, name), "columns"),
                                 column) == 0 ||
           problem_no_memory(problem);
}

json_t *row_tables_read(struct store *store, struct problem *problem)
{
    json_t *tables = json_object();
    if (database_query(
            store,
            "SELECT list.name, wr, info.name, CASE WHEN info.type = 'INTEGER' AND pk AND NOT wr "
            "THEN 'K'"
            " WHEN info.type IN ('INTEGER', 'TEXT', 'BLOB') THEN info.type ELSE '*' END,"
            " dflt_value NOTNULL OR NOT \"notnull\""
            " FROM pragma_table_list AS list, pragma_table_info(list.name) AS info"
            " WHERE list.schema = 'main' AND list.type = 'table' AND list.name NOT GLOB 'sqlite_*'"
            " ORDER BY list.name, cid",
            NULL, read_column, tables, problem))
        return tables;
    json_decref(tables);
    return NULL;
}

/* A row that is older than a column ends before it. */
static bool fits(const json_t *columns, const struct page_row *row)
{
    const size_t count = strlen(row->types);
    size_t index;
    const json_t *column;
    json_array_foreach (columns, index, column) {
        const int64_t type = json_member_integer(column, "type", 0);
        const bool optional = json_is_true(json_object_get(column, "optional"));
        const int given = index < count ? row->types[index] : 'N';
        if (given == 'N' ? !optional : given != type && type != ANY)
            return false;
    }
    return count > 0 && count <= json_array_size(columns);
}

const char *row_tables_find(const json_t *tables, const struct page_row *row)
{
    const char *name;
    json_t *table;
    json_object_foreach ((json_t *)tables, name, table)
        if (json_is_true(json_object_get(table, "is_index")) == row->is_index &&
            fits(json_object_get(table, "columns"), row))
            return name;
    return NULL;
}

static int bind_field(sqlite3_stmt *insert, int place, char type, const struct page_field *field)
{
    double real;
    switch (type) {
    case 'I':
        return sqlite3_bind_int64(insert, place, field->integer);
    case 'R':
        memcpy(&real, &field->integer, sizeof real);
        return sqlite3_bind_double(insert, place, real);
    case 'T':
        return sqlite3_bind_text(insert, place, (const char *)field->bytes, (int)field->size,
                                 SQLITE_STATIC);
    case 'B':
        return sqlite3_bind_blob(insert, place, field->bytes, (int)field->size, SQLITE_STATIC);
    default:
        return SQLITE_OK;
    }
}

bool row_tables_insert(struct store *store, const json_t *tables, const char *table,
                       const struct page_row *row, struct problem *problem)
{
    const json_t *columns = json_object_get(json_object_get(tables, table), "columns");
    struct buffer sql = {0};
    buffer_printf(&sql, "INSERT OR IGNORE INTO %s ", table);
    for (size_t i = 0; row->types[i]; i++)
        buffer_printf(&sql, "%c\"%s\"", i ? ',' : '(',
                      json_member_text(json_array_get(columns, i), "name", ""));
    for (size_t i = 0; row->types[i]; i++)
        buffer_printf(&sql, "%s?", i ? "," : ") VALUES (");
    sqlite3_stmt *insert = NULL;
    if (!buffer_printf(&sql, ")")) {
        buffer_free(&sql);
        return problem_no_memory(problem);
    }
    int code = sqlite3_prepare_v2(store->db, buffer_text(&sql), -1, &insert, NULL);
    for (int i = 0; code == SQLITE_OK && row->types[i]; i++)
        code = json_member_integer(json_array_get(columns, (size_t)i), "type", 0) == ROWID
                   ? sqlite3_bind_int64(insert, i + 1, row->rowid)
                   : bind_field(insert, i + 1, row->types[i], &row->fields[i]);
    const bool ok = (code == SQLITE_OK && sqlite3_step(insert) == SQLITE_DONE) ||
                    database_problem(store, problem);
    sqlite3_finalize(insert);
    buffer_free(&sql);
    return ok;
}
