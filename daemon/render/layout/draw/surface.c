#include "render/layout/draw/surface.h"

#include <glib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct box box_intersect(struct box a, struct box b)
{
    const int x = MAX(a.x, b.x), y = MAX(a.y, b.y);
    const int right = MIN(a.x + a.width, b.x + b.width),
              bottom = MIN(a.y + a.height, b.y + b.height);
    return right > x && bottom > y ? (struct box){x, y, right - x, bottom - y} : (struct box){0};
}

struct box box_inset(struct box box, const int sides[SIDES])
{
    return (struct box){box.x + sides[SIDE_LEFT], box.y + sides[SIDE_TOP],
                        MAX(box.width - sides[SIDE_LEFT] - sides[SIDE_RIGHT], 0),
                        MAX(box.height - sides[SIDE_TOP] - sides[SIDE_BOTTOM], 0)};
}

struct box box_centred(struct box outer, int width, int height)
{
    return (struct box){outer.x + (outer.width - width) / 2, outer.y + (outer.height - height) / 2,
                        width, height};
}

static uint8_t *row_of(const struct surface *surface, int y)
{
    return surface->frame->pixels + (size_t)y * (size_t)surface->frame->width;
}

struct ground surface_ground(const struct surface *surface, struct box box)
{
    int counts[INKS_MAX] = {0}, light = 0;
    box = box_intersect(box, surface->clip);
    for (int y = box.y; y < box.y + box.height; y++)
        for (const uint8_t *at = row_of(surface, y) + box.x, *end = at + box.width; at < end; at++)
            counts[*at]++;
    struct ground ground = {.ink = INK_WHITE};
    for (uint8_t ink = 0; ink < surface->palette->count; ink++) {
        light += paint_ink_is_light(surface->palette, ink) ? counts[ink] : 0;
        if (counts[ink] > counts[ground.ink])
            ground.ink = ink;
    }
    const double area = (double)box.width * box.height;
    ground.plain = counts[ground.ink] >= area;
    ground.mostly = counts[ground.ink] >= 0.75 * area;
    ground.opposite = light >= 0.4 * area ? INK_BLACK : INK_WHITE;
    return ground;
}

struct paint surface_paint(const struct surface *surface, struct colour colour, struct box box)
{
    const struct paint paint = paint_of(surface->palette, colour);
    return colour.kind == COLOUR_AUTO || paint.substitute
               ? paint_on(surface->palette, colour, surface_ground(surface, box))
               : paint;
}

void surface_fill(const struct surface *surface, struct box box, struct paint paint)
{
    box = box_intersect(box, surface->clip);
    for (int y = box.y; y < box.y + box.height; y++) {
        uint8_t *row = row_of(surface, y);
        if (paint_is_solid(paint))
            memset(row + box.x, paint.ink, (size_t)box.width);
        else
            for (int x = box.x; x < box.x + box.width; x++)
                row[x] = paint_ink_at(paint, x, y);
    }
}

/* The part of row `y` that a rounded box covers. */
static struct box rounded_row(struct box box, int radius, int y)
{
    if (y < box.y || y >= box.y + box.height)
        return (struct box){box.x, y, 0, 1};
    const double r = MIN(radius, MIN(box.width, box.height) / 2.0);
    const double rise = r - 0.5 - MIN(y - box.y, box.y + box.height - 1 - y);
    const int indent = rise > 0 ? (int)(r - sqrt(r * r - rise * rise) + 0.5) : 0;
    return (struct box){box.x + indent, y, box.width - 2 * indent, 1};
}

void surface_fill_rounded(const struct surface *surface, struct box box, int radius,
                          struct paint paint)
{
    const struct box seen = box_intersect(box, surface->clip);
    for (int y = seen.y; y < seen.y + seen.height; y++)
        surface_fill(surface, rounded_row(box, radius, y), paint);
}

/* A tint's pattern could miss a thin line altogether, so such a line is dotted instead. */
static struct pen legible(struct pen pen)
{
    if (paint_is_solid(pen.paint) || pen.thickness > 3)
        return pen;
    pen.paint = paint_solid(pen.paint.inked > pen.paint.black ? pen.paint.ink : INK_BLACK);
    if (pen.stroke == STROKE_SOLID)
        pen.stroke = STROKE_DOTTED;
    return pen;
}

static bool pen_is_down(struct pen pen, int travelled)
{
    const int step = travelled / MAX(pen.thickness, 1);
    return pen.stroke == STROKE_SOLID ||
           (pen.stroke == STROKE_DOTTED ? step % 2 == 0 : step % 7 < 4);
}

static void stroke_box(const struct surface *surface, struct box box, struct pen pen, bool upright)
{
    if (pen.stroke == STROKE_SOLID) {
        surface_fill(surface, box, pen.paint);
        return;
    }
    box = box_intersect(box, surface->clip);
    for (int y = box.y; y < box.y + box.height; y++)
        for (int x = box.x; x < box.x + box.width; x++)
            if (pen_is_down(pen, upright ? y : x))
                row_of(surface, y)[x] = paint_ink_at(pen.paint, x, y);
}

void surface_rule(const struct surface *surface, struct box box, struct pen pen)
{
    pen.thickness = MIN(box.width, box.height);
    stroke_box(surface, box, legible(pen), box.height > box.width);
}

void surface_border(const struct surface *surface, struct box box, int radius,
                    const int sides[SIDES], struct pen pen)
{
    pen.thickness = 0;
    for (int side = 0; side < SIDES; side++)
        pen.thickness = MAX(pen.thickness, sides[side]);
    pen = legible(pen);
    const struct box hole = box_inset(box, sides), seen = box_intersect(box, surface->clip);
    for (int y = seen.y; y < seen.y + seen.height; y++) {
        const struct box outer = rounded_row(box, radius, y);
        const struct box inner = rounded_row(hole, MAX(radius - pen.thickness, 0), y);
        if (inner.width <= 0) {
            stroke_box(surface, outer, pen, false);
            continue;
        }
        const int after = inner.x + inner.width;
        stroke_box(surface, (struct box){outer.x, y, inner.x - outer.x, 1}, pen, true);
        stroke_box(surface, (struct box){after, y, outer.x + outer.width - after, 1}, pen, true);
    }
}

void surface_line(const struct surface *surface, int x1, int y1, int x2, int y2, struct pen pen,
                  int *travelled)
{
    pen = legible(pen);
    const int steps = MAX(abs(x2 - x1), abs(y2 - y1)), size = pen.thickness;
    /* A broken line is drawn as cross-sections, since a round tip would fill its gaps. */
    const bool broken = pen.stroke != STROKE_SOLID, steep = abs(y2 - y1) > abs(x2 - x1);
    const int stride = broken ? 1 : 1 + size / 16;
    for (int i = 0; i < steps + stride; i += stride) {
        const double along = steps ? (double)MIN(i, steps) / steps : 0;
        const int x = x1 + (int)lround((x2 - x1) * along), y = y1 + (int)lround((y2 - y1) * along);
        const int width = broken && !steep ? 1 : size, height = broken && steep ? 1 : size;
        if (pen_is_down(pen, *travelled + i))
            surface_fill_rounded(surface,
                                 (struct box){x - width / 2, y - height / 2, width, height},
                                 broken ? 0 : size, pen.paint);
    }
    *travelled += steps;
}

void surface_mask(const struct surface *surface, const struct mask *mask, int x, int y, uint8_t ink,
                  bool spread)
{
    const struct box whole = {x + mask->left, y - mask->top, mask->width, mask->height};
    const struct box seen = box_intersect(whole, surface->clip);
    for (int row = seen.y; row < seen.y + seen.height; row++) {
        const uint8_t *bits = mask->bits + (row - whole.y) * mask->pitch;
        uint8_t *pixels = row_of(surface, row);
        for (int column = seen.x; column < seen.x + seen.width; column++) {
            const int bit = column - whole.x;
            if (!(bits[bit >> 3] & 0x80 >> (bit & 7)))
                continue;
            if (spread)
                surface_fill(surface, (struct box){column - 1, row - 1, 3, 3}, paint_solid(ink));
            else
                pixels[column] = ink;
        }
    }
}

/* Copies the corners to `saved`, or back from it. Returns their size; `saved` may be NULL. */
static size_t copy_corners(const struct surface *surface, struct box box, int radius,
                           uint8_t *saved, bool back)
{
    const struct box seen = box_intersect(box, surface->clip);
    size_t size = 0;
    for (int y = seen.y; y < seen.y + seen.height; y++) {
        const int indent = rounded_row(box, radius, y).x - box.x;
        for (int end = 0; end < 2 && indent > 0; end++) {
            const struct box corner = box_intersect(
                (struct box){box.x + end * (box.width - indent), y, indent, 1}, surface->clip);
            uint8_t *pixels = row_of(surface, y) + corner.x;
            if (saved)
                memcpy(back ? pixels : saved + size, back ? saved + size : pixels,
                       (size_t)corner.width);
            size += (size_t)corner.width;
        }
    }
    return size;
}

uint8_t *surface_save_corners(const struct surface *surface, struct box box, int radius)
{
    uint8_t *saved = g_malloc(copy_corners(surface, box, radius, NULL, false));
    copy_corners(surface, box, radius, saved, false);
    return saved;
}

void surface_restore_corners(const struct surface *surface, struct box box, int radius,
                             uint8_t *saved)
{
    copy_corners(surface, box, radius, saved, true);
    g_free(saved);
}
