/* Inside the store: what happens to a damaged database. */
#pragma once

#include "store/database.h"

/* Keeps the file under another name. In its place comes one of its version, with what is readable.
 */
bool salvage_database(struct store *store, struct problem *problem);
/* Notes the newest file that was kept aside and what was lost with it, if its owner has not removed
 * it. */
void salvage_find_kept(struct store *store);
