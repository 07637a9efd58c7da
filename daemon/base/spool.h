/*
 * Bytes of any size behind a descriptor, so that an upload costs no heap and can be handed to
 * another process. Small content stays in memory; large content moves to a nameless file.
 */
#pragma once

#include "base/buffer.h"
#include "base/problem.h"

struct spool {
    int fd; /* -1 while empty; read it with pread or mmap, as its offset is unspecified */
    size_t size;
    bool on_disk;
};
#define SPOOL_EMPTY ((struct spool){.fd = -1})

/* Where large content goes. Call before starting threads; without it, all stays in memory. */
void spool_use_directory(const char *directory);
bool spool_append(struct spool *spool, const void *data, size_t size, struct problem *problem);
bool spool_read_at(const struct spool *spool, size_t offset, void *data, size_t size,
                   struct problem *problem);
/* Appends the whole content to `out`. */
bool spool_read(const struct spool *spool, struct buffer *out, struct problem *problem);
/* Leaves the spool empty and usable. */
void spool_close(struct spool *spool);
