/* Small named values that must outlive a power cut, for parts with no table of their own. */
#pragma once

#include "base/buffer.h"
#include "base/problem.h"

struct store;

/* All are thread-safe, and a change is on the disk when the call returns. */
bool store_put_record(struct store *store, const char *kind, const char *name, const void *data,
                      size_t size, struct problem *problem);
/* Appends the value to `out`; a missing one is a 404. */
bool store_get_record(struct store *store, const char *kind, const char *name, struct buffer *out,
                      struct problem *problem);
bool store_delete_record(struct store *store, const char *kind, const char *name,
                         struct problem *problem);
/* A new sorted array of the names of one kind. */
json_t *store_list_records(struct store *store, const char *kind, struct problem *problem);
