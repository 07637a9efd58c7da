/* Which sheet of a workbook is read. Its reader offers them in order. */
#pragma once

#include "base/problem.h"

struct sheet_choice {
    const char *wanted; /* or NULL */
    json_t *passed;     /* the names so far */
    bool is_made;
};

bool sheet_is_chosen(struct sheet_choice *choice, const char *name, bool is_hidden);
/* A 422 that offers the names, unless a sheet was chosen. */
bool sheet_was_found(const struct sheet_choice *choice, struct problem *problem);
