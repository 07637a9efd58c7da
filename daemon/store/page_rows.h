/* The rows on the bare pages of a damaged database. */
#pragma once

#include "store/pages.h"

#include <stddef.h>

#define MOST_FIELDS 64

struct page_field {
    int64_t integer; /* or the bits of a real number */
    const uint8_t *bytes;
    size_t size;
};

struct page_row {
    bool is_index; /* an index's entry, or a row of a table without rowid */
    bool is_torn;  /* its end is lost, and the fields there are empty */
    int64_t rowid;
    /* A letter for each field: Null, Integer, Real, Text or Blob. */
    char types[MOST_FIELDS + 1];
    struct page_field fields[MOST_FIELDS];
};

/* Returning false, with a problem, ends the visit. */
typedef bool page_row_taker(void *context, const struct page_row *row, struct problem *problem);

/* Each row that can be made out on the pages of this use. */
bool page_rows_visit(const struct pages *pages, enum page_use use, page_row_taker *take,
                     void *context, struct problem *problem);
