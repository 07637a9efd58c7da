/* Inside the store: which table a bare row belongs to, told by the types of its fields. */
#pragma once

#include "store/database.h"
#include "store/page_rows.h"

/* A new description of the store's tables. */
json_t *row_tables_read(struct store *store, struct problem *problem);
/* The name of the table that the row fits, or NULL. Borrowed. */
const char *row_tables_find(const json_t *tables, const struct page_row *row);
/* Passes over a row that breaks a constraint. */
bool row_tables_insert(struct store *store, const json_t *tables, const char *table,
                       const struct page_row *row, struct problem *problem);
