/* Rectangles of a picture, and quick questions about them. */
#pragma once

#include "render/dither/colour.h"

#include <stdbool.h>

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

/* Shares the pixels. */
static inline struct image region_of(const struct image *image, struct box box)
{
    return (struct image){box.right - box.left, box.bottom - box.top, image->stride,
                          pixel_at(image, box.left, box.top)};
}

bool region_is_all(const struct image *image, struct box box, uint32_t colour);
/* The greatest colour_distance() of a pixel from `colour`. */
int region_contrast(const struct image *image, struct box box, uint32_t colour);
/* What is inside margins of one colour; the whole picture when there is nothing else. */
struct box region_inside_margins(const struct image *image, uint32_t colour);
