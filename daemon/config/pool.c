#include "config/pool.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct pool_block {
    struct pool_block *older;
    size_t size;
    max_align_t data[];
};

void *pool_alloc(struct pool *pool, size_t size)
{
    struct pool_block *block = calloc(1, sizeof *block + size);
    if (!block)
        return NULL;
    block->older = pool->newest;
    block->size = size;
    pool->newest = block;
    return block->data;
}

char *pool_copy(struct pool *pool, const char *text)
{
    const size_t size = strlen(text) + 1;
    char *copy = pool_alloc(pool, size);
    return copy ? memcpy(copy, text, size) : NULL;
}

char *pool_printf(struct pool *pool, const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        return NULL;
    char *copy = pool_copy(pool, text);
    free(text);
    return copy;
}

void pool_free(struct pool *pool)
{
    while (pool->newest) {
        struct pool_block *block = pool->newest;
        pool->newest = block->older;
        explicit_bzero(block->data, block->size);
        free(block);
    }
}
