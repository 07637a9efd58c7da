/* Draws straight into a frame of ink indices. Nothing is antialiased, so nothing can speckle. */
#pragma once

#include "base/frame.h"
#include "render/layout/draw/paint.h"

struct box {
    int x, y, width, height;
};

struct surface {
    const struct frame *frame;
    const struct palette *palette;
    struct box clip; /* within the frame */
};

/* One bit a pixel, the leftmost in the top bit, placed from a point on the baseline. */
struct mask {
    int left, top, width, height, pitch;
    const uint8_t *bits;
};

struct pen {
    struct paint paint;
    int thickness;
    enum stroke stroke;
};

struct box box_intersect(struct box a, struct box b);
struct box box_inset(struct box box, const int sides[SIDES]);
/* A box of that size in the middle of `outer`. */
struct box box_centred(struct box outer, int width, int height);

struct ground surface_ground(const struct surface *surface, struct box box);
/* paint_on, for the ground within `box`. */
struct paint surface_paint(const struct surface *surface, struct colour colour, struct box box);

void surface_fill(const struct surface *surface, struct box box, struct paint paint);
void surface_fill_rounded(const struct surface *surface, struct box box, int radius,
                          struct paint paint);
/* The pen's thickness is not used. */
void surface_border(const struct surface *surface, struct box box, int radius,
                    const int sides[SIDES], struct pen pen);
/* Fills a box that is a horizontal or vertical line. */
void surface_rule(const struct surface *surface, struct box box, struct pen pen);
/* `travelled` carries the dash pattern from one segment to the next. */
void surface_line(const struct surface *surface, int x1, int y1, int x2, int y2, struct pen pen,
                  int *travelled);
/* With `spread`, every pixel becomes three by three. */
void surface_mask(const struct surface *surface, const struct mask *mask, int x, int y, uint8_t ink,
                  bool spread);

/* What lies outside a rounded box's corners, to put back over its children. Restoring frees it. */
uint8_t *surface_save_corners(const struct surface *surface, struct box box, int radius);
void surface_restore_corners(const struct surface *surface, struct box box, int radius,
                             uint8_t *saved);
