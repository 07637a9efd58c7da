/* Inside the store: a row of the displays table. */
#pragma once

#include "schedule/record.h"
#include "store/database.h"
#include "store/notes.h"

struct display_row {
    struct display_record record;
    struct display_notes notes;
    bool found;
};

/* For a query of "content, record". Its context is a struct display_row. */
row_reader display_row_read;
/* Inside a transaction. */
bool display_row_write(struct store *store, const char *name, const struct display_row *row,
                       struct problem *problem);
