/* Inside the store: what happens to a damaged database. */
#pragma once

#include "store/database.h"

/* Keeps the file under another name, and puts in its place a new one with every readable row. */
bool salvage_database(struct store *store, struct problem *problem);
/* Notes the newest file that was kept aside, if its owner has not removed it. */
void salvage_find_kept(struct store *store);
