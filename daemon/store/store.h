/* The state directory: one SQLite database, owned by one daemon. Every function is thread-safe. */
#pragma once

#include "base/errand.h"
#include "base/warnings.h"

struct store;

/*
 * Creates what is missing. A damaged database is kept aside and what is readable is carried over;
 * one from a newer release is refused untouched. Release with store_close.
 */
struct store *store_open(const char *directory, struct problem *problem);
/* Beside a running daemon too. Creates and changes nothing; with no database, it is empty. */
struct store *store_open_to_read(const char *directory, struct problem *problem);
void store_close(struct store *store);

/* Whether refreshes may have gone unrecorded: it was damaged, or cannot be written. */
bool store_is_distrusted(const struct store *store);
/*
 * Quick, with any lock held. False with the reason while the disk is read-only, a copy stands in
 * for the database, or the last write failed.
 */
bool store_is_writable(struct store *store, struct problem *why);
/* Quick. Adds a sentence for each thing that the owner should know. */
void store_add_warnings(const struct store *store, struct warnings *warnings);

/* The bell rings when it stops being writable. */
void store_set_bell(struct store *store, struct bell bell);
/*
 * Makes it writable again, if the disk now allows, and says whether it is. Costs next to nothing
 * while the disk is read-only or full. What was read before stays true. For one thread only.
 */
bool store_recover(struct store *store);

/* Whether store_restore has left a backup to be taken up. */
bool store_has_restore(const struct store *store);
/* Takes it up. No refresh may be under way, and displays must be loaded again afterwards. */
bool store_apply_restore(struct store *store, struct problem *problem);
