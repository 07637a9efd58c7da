/* Cairo on a decoding's target, for the modules that draw at its size. */
#pragma once

#include "render/picture/decoding.h"

#include <cairo.h>

/* A context in which the rectangle from (0, 0) to the declared size lands where it should. */
static inline cairo_t *drawing_begin(const struct decoding *decoding, double width, double height)
{
    const struct image *target = decoding->target;
    const struct placement *at = &decoding->place;
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        target->pixels, CAIRO_FORMAT_RGB24, target->width, target->height, (int)target->stride);
    cairo_t *cairo = cairo_create(surface);
    cairo_surface_destroy(surface);

    /* Subpixel text would come out fringed with coloured ink. */
    cairo_font_options_t *fonts = cairo_font_options_create();
    cairo_font_options_set_antialias(fonts, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(cairo, fonts);
    cairo_font_options_destroy(fonts);

    cairo_rectangle(cairo, at->left, at->top, at->width, at->height);
    cairo_clip(cairo);
    cairo_translate(cairo, at->left, at->top);
    if (at->transposed)
        cairo_transform(cairo, &(cairo_matrix_t){.xy = 1, .yx = 1});
    cairo_translate(cairo, at->across.reversed ? at->across.size : 0,
                    at->down.reversed ? at->down.size : 0);
    cairo_scale(cairo, at->across.reversed ? -1 : 1, at->down.reversed ? -1 : 1);
    cairo_translate(cairo, -at->across.cut, -at->down.cut);
    cairo_scale(cairo, at->across.scaled / width, at->down.scaled / height);
    return cairo;
}

/* Destroys the context. False when the drawing failed part of the way. */
static inline bool drawing_end(const struct decoding *decoding, cairo_t *cairo,
                               struct problem *problem)
{
    const cairo_status_t status = cairo_status(cairo);
    cairo_destroy(cairo);
    if (status == CAIRO_STATUS_NO_MEMORY)
        return decoding_check_memory(decoding, INT64_MAX, problem);
    return status == CAIRO_STATUS_SUCCESS ||
           decoding_damaged(decoding, cairo_status_to_string(status), problem);
}
