/* Inside the store: filling a new database from the pages of a damaged one. */
#pragma once

#include "base/buffer.h"
#include "store/database.h"

/* Start from {0}. */
struct rescued {
    int rows;
    struct buffer losses; /* a line for each thing that is known to be lost */
};

/*
 * `into` is empty, and within a transaction. A document that may be a deleted or an older one stays
 * out of it, and is written below `folder` for its owner to judge, unless that is NULL.
 */
bool rescue_rows(struct store *into, const char *damaged_path, const char *folder,
                 struct rescued *rescued, struct problem *problem);
