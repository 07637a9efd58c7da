/* Turns a picture file of any format we take, or a base64 data URI of one, into pixels. */
#pragma once

#include "base/render_options.h"
#include "render/context.h"
#include "render/image.h"

struct picture_info {
    const char *format; /* "jpeg", "png"... */
    const char *media_type;
    int width, height; /* upright */
};

/* Reads only the header. What is no picture we take is a 415 naming it; a damaged one, a 422. */
bool picture_inspect(struct render_context *context, const struct input *input,
                     const struct render_options *options, struct picture_info *info,
                     struct problem *problem);

/* Fills all of the caller's `target`: upright, turned, fitted, in sRGB, on the background. */
bool picture_draw(struct render_context *context, const struct input *input,
                  const struct render_options *options, const struct image *target,
                  struct picture_info *info, struct problem *problem);
