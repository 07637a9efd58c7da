/* Inside the store: the tables, and which version of them a file holds. */
#pragma once

#include "store/database.h"
#include "store/migrations.h"

/* Replaces released_migrations, for tests of formats that do not exist. No store may be open. */
void schema_use_migrations(const struct migrations *migrations);
int schema_newest_version(void);

/* Gives a new database its tables. */
bool schema_build(struct store *store, int version, struct problem *problem);
/* Makes an empty database at `path`, whole or not at all. */
bool schema_create(const char *directory, const char *path, int version, struct problem *problem);
/* What the file says of itself, however damaged the rest is; 0 if it does not. Changes nothing. */
int schema_version_in_header(const struct store *store);
/*
 * The first thing to ask of a new connection. Sets store->version. Fails on a file from a newer
 * release, leaving it untouched; and, setting store->damaged, on one that is not ours.
 */
bool schema_check_version(struct store *store, struct problem *problem);
/* Takes a checked file to the newest version, a transaction a step. Only its owner may. */
bool schema_migrate(struct store *store, struct problem *problem);
/* Fails, setting store->damaged, on a broken file. Unless `thorough`, skips the bulky tables. */
bool schema_check_integrity(struct store *store, bool thorough, struct problem *problem);
/* A row for each table: its name. */
bool schema_visit_tables(struct store *store, row_reader *visit, void *context,
                         struct problem *problem);
