/*
 * Phones store a HEIC or AVIF photograph as a grid of tiles. libheif 1.15 neither lists the tiles
 * nor opens hidden ones, so this reads their list from the container (ISO/IEC 23008-12).
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct grid {
    uint32_t *tiles; /* item ids, row by row */
    size_t count;
    int orientation; /* the container's turns and mirrors, as an EXIF number */
    /* A copy of the file's bytes from meta_offset on, in which no item is hidden. */
    uint8_t *meta;
    size_t meta_offset, meta_size;
};

/* False when the item is not a grid, is cropped, or cannot be read. Either way, free the grid. */
bool grid_find(const uint8_t *file, size_t size, uint32_t item, struct grid *grid);
void grid_free(struct grid *grid);
