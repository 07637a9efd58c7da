/* Inside the store: what happens to a damaged database. */
#pragma once

#include "store/database.h"

/* Keeps the file under another name. One of its version takes its place, with what is legible. */
bool salvage_database(struct store *store, struct problem *problem);
/* Notes the newest file that was kept aside and what was lost with it, if its owner has not removed
 * it. */
void salvage_find_kept(struct store *store);
