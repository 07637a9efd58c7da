/*
 * A database that needs a repair or a migration cannot be used on a disk that takes no writes. A
 * mended copy in memory-backed storage stands in for it, so that the panels are still redrawn.
 */
#pragma once

#include "store/database.h"

typedef bool database_opener(struct store *store, struct problem *problem);

/* Runs `open_database` on a copy, and gives the store that connection, for reading only. */
bool stand_in_open(struct store *store, database_opener *open_database, struct problem *problem);
