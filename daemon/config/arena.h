/* Allocations that are freed together. Start from {0}. */
#pragma once

#include <stddef.h>

struct arena {
    struct arena_block *newest;
};

/* Zeroed; NULL when memory runs out. */
void *arena_alloc(struct arena *arena, size_t size);
char *arena_copy(struct arena *arena, const char *text);
char *arena_printf(struct arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Wipes the blocks as well, since they hold tokens and passwords. */
void arena_free(struct arena *arena);
