/*
 * Finds the drawn parts of a picture: its fills, which are flat colours that end in hard edges,
 * and the tiles where they lie. A photograph has none, since its flat parts fade out softly.
 */
#pragma once

#include "render/dither/colour.h"

#include <stdbool.h>

enum {
    TILE = 8,
    FILLS_MAX = 64,
    FILL_TOLERANCE = 3, /* a pixel this near a fill is part of it */
};

enum tile_kind {
    TILE_UNSEEN, /* out of reach of every fill */
    TILE_FLAT,   /* one colour, not known to be a fill */
    TILE_FILLED, /* one fill */
    TILE_MARKED, /* fills with marks or edges */
    TILE_PHOTO,  /* next to those, but with hardly any fill */
};

struct tile {
    uint8_t kind;
    uint8_t fill;    /* its commonest, when it is filled or marked */
    uint8_t ringing; /* marks with less contrast than this are JPEG's noise */
};

struct survey {
    int columns, rows;
    struct tile *tiles; /* for the caller to free; may be NULL when there are no fills */
    int fill_count;
    uint32_t fills[FILLS_MAX];
};

struct box {
    int left, top, right, bottom;
};

/* The part of a box that is inside width x height. */
static inline struct box box_within(struct box box, int width, int height)
{
    return (struct box){box.left > 0 ? box.left : 0, box.top > 0 ? box.top : 0,
                        box.right < width ? box.right : width,
                        box.bottom < height ? box.bottom : height};
}

static inline struct box box_around(int x, int y, int radius, int width, int height)
{
    return box_within((struct box){x - radius, y - radius, x + radius + 1, y + radius + 1}, width,
                      height);
}

static inline struct box tile_box(const struct image *image, int column, int row)
{
    const struct box box = {column * TILE, row * TILE, (column + 1) * TILE, (row + 1) * TILE};
    return box_within(box, image->width, image->height);
}

static inline struct tile *tile_at(const struct survey *survey, int column, int row)
{
    return survey->tiles + (size_t)row * (size_t)survey->columns + (size_t)column;
}

/* False when out of memory. */
bool survey_image(struct survey *survey, const struct image *image);
