/* Allocations that are freed together. Start from {0}. */
#pragma once

#include <stddef.h>

struct pool {
    struct pool_block *newest;
};

/* Zeroed; NULL when memory runs out. */
void *pool_alloc(struct pool *pool, size_t size);
char *pool_copy(struct pool *pool, const char *text);
char *pool_printf(struct pool *pool, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Wipes the blocks as well, since they hold tokens and passwords. */
void pool_free(struct pool *pool);
