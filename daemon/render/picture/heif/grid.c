#include "render/picture/heif/grid.h"

#include <stdlib.h>
#include <string.h>

#define LARGEST_META (1 << 20)

/* Reading past the end gives zeros and sets `failed`. */
struct cursor {
    const uint8_t *at;
    size_t left;
    bool failed;
};

static uint64_t take(struct cursor *cursor, size_t bytes)
{
    uint64_t value = 0;
    if (cursor->left < bytes) {
        *cursor = (struct cursor){.failed = true};
        return 0;
    }
    for (cursor->left -= bytes; bytes > 0; bytes--)
        value = value << 8 | *cursor->at++;
    return value;
}

/* Returns the next box's four-letter type, or NULL when no whole box is left. */
static const uint8_t *next_box(struct cursor *boxes, struct cursor *content)
{
    const struct cursor start = *boxes;
    uint64_t size = take(boxes, 4);
    take(boxes, 4);
    if (size == 1)
        size = take(boxes, 8);
    else if (size == 0)
        size = start.left;
    const size_t header = start.left - boxes->left;
    if (boxes->failed || size < header || size > start.left)
        return NULL;
    *content = (struct cursor){.at = boxes->at, .left = (size_t)size - header};
    boxes->at += content->left;
    boxes->left -= content->left;
    return start.at + 4;
}

static bool find_box(struct cursor *boxes, const char *wanted, struct cursor *content)
{
    for (const uint8_t *type; (type = next_box(boxes, content));)
        if (memcmp(type, wanted, 4) == 0)
            return true;
    return false;
}

/* Reads a box's version and flags. Version 0 has short item numbers. */
static size_t take_id_size(struct cursor *box)
{
    return take(box, 4) >> 24 == 0 ? 2 : 4;
}

/* Returns whether `item` is a grid. */
static bool unhide_items(struct cursor meta, uint32_t item, struct grid *grid)
{
    struct cursor items, entry;
    bool is_grid = false;
    if (!find_box(&meta, "iinf", &items))
        return false;
    take(&items, take_id_size(&items));
    while (find_box(&items, "infe", &entry)) {
        const uint64_t version = take(&entry, 4) >> 24;
        if (version < 2)
            continue;
        grid->meta[entry.at - grid->meta - 1] &= 0xfe;
        const uint64_t id = take(&entry, version == 2 ? 2 : 4);
        take(&entry, 2);
        is_grid |= id == item && entry.left >= 4 && memcmp(entry.at, "grid", 4) == 0;
    }
    return is_grid;
}

static bool list_tiles(struct cursor meta, uint32_t item, struct grid *grid)
{
    struct cursor references, derived;
    if (!find_box(&meta, "iref", &references))
        return false;
    const size_t id_size = take_id_size(&references);
    while (find_box(&references, "dimg", &derived)) {
        if (take(&derived, id_size) != item)
            continue;
        grid->count = (size_t)take(&derived, 2);
        grid->tiles = grid->count ? calloc(grid->count, sizeof *grid->tiles) : NULL;
        for (size_t i = 0; grid->tiles && i < grid->count; i++)
            grid->tiles[i] = (uint32_t)take(&derived, id_size);
        return grid->tiles && !derived.failed;
    }
    return false;
}

/* `number` counts from 1, and 0 is no property. */
static bool apply_property(struct cursor properties, uint64_t number, int *orientation)
{
    static const uint8_t turned_left[] = {8, 5, 6, 7, 4, 1, 2, 3};
    static const uint8_t mirrored[2][8] = {{4, 3, 2, 1, 8, 7, 6, 5}, {2, 1, 4, 3, 6, 5, 8, 7}};
    struct cursor property;
    const uint8_t *type = NULL;
    for (; number > 0; number--)
        if (!(type = next_box(&properties, &property)))
            return false;
    if (!type)
        return true;
    if (memcmp(type, "irot", 4) == 0)
        for (uint64_t turns = take(&property, 1) & 3; turns > 0; turns--)
            *orientation = turned_left[*orientation - 1];
    if (memcmp(type, "imir", 4) == 0)
        *orientation = mirrored[take(&property, 1) & 1][*orientation - 1];
    return !property.failed && memcmp(type, "clap", 4) != 0;
}

static bool read_orientation(struct cursor meta, uint32_t item, struct grid *grid)
{
    struct cursor boxes, properties, links;
    if (!find_box(&meta, "iprp", &boxes) || !find_box(&boxes, "ipco", &properties))
        return false;
    while (find_box(&boxes, "ipma", &links)) {
        const uint64_t version_and_flags = take(&links, 4);
        const bool wide = version_and_flags & 1;
        for (uint64_t entries = take(&links, 4); entries > 0 && !links.failed; entries--) {
            const uint64_t id = take(&links, version_and_flags >> 24 == 0 ? 2 : 4);
            for (uint64_t count = take(&links, 1); count > 0; count--) {
                const uint64_t number = wide ? take(&links, 2) & 0x7fff : take(&links, 1) & 0x7f;
                if (id == item && !apply_property(properties, number, &grid->orientation))
                    return false;
            }
            if (id == item)
                return !links.failed;
        }
    }
    return false;
}

bool grid_find(const uint8_t *file, size_t size, uint32_t item, struct grid *grid)
{
    struct cursor boxes = {.at = file, .left = size}, meta;
    *grid = (struct grid){.orientation = 1};
    if (!find_box(&boxes, "meta", &meta) || meta.left < 4 || meta.left > LARGEST_META)
        return false;
    grid->meta_offset = (size_t)(meta.at - file);
    grid->meta_size = meta.left;
    grid->meta = malloc(meta.left);
    if (!grid->meta)
        return false;
    meta.at = memcpy(grid->meta, meta.at, meta.left);
    take(&meta, 4);
    return unhide_items(meta, item, grid) && list_tiles(meta, item, grid) &&
           read_orientation(meta, item, grid);
}

void grid_free(struct grid *grid)
{
    free(grid->tiles);
    free(grid->meta);
}
