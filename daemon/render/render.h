/* One input, known by its content, to one frame: what the command and the worker share. */
#pragma once

#include "render/image.h"
#include "render/layout/layout.h"

/* Loads the layout module. */
const struct layout_engine *render_layout_engine(struct problem *problem);

/* Whether it starts as JSON does, in any encoding. */
bool render_is_layout(const struct input *input);

/*
 * Fills the caller's frame, and names the input's format: "jpeg", "layout"... Unless `spent` is
 * NULL, a picture's RGB memory is left there to be used again, and freed with render_image_free.
 */
bool render_frame(struct render_context *context, const struct input *input, const json_t *data,
                  const struct render_options *options, const struct frame *frame,
                  const char **format, struct image *spent, struct problem *problem);
/* Accepts an image with no pixels. */
void render_image_free(const struct image *image);

/*
 * A new {"kind": "picture" or "font", "format", "media_type"}, with "width" and "height" or
 * "family". A picture must decode whole.
 */
json_t *render_inspect_asset(struct render_context *context, const struct input *input,
                             struct problem *problem);
