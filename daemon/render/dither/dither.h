/* Turns sRGB pixels into ink indices. */
#pragma once

#include "base/render_options.h"
#include "render/context.h"
#include "render/image.h"

/*
 * Applies the options' dither, inks, brightness, contrast, saturation and sharpen. Writes one
 * index into the context's palette for each pixel. May overwrite the image. Cheap to call many
 * times for small regions.
 */
bool dither_image(struct render_context *context, const struct image *image,
                  const struct render_options *options, uint8_t *indices, size_t index_stride,
                  struct problem *problem);
