/* JSON layouts: the "layout" module. */
#pragma once

#include "base/frame.h"
#include "base/render_options.h"
#include "render/context.h"

struct layout_engine {
    /*
     * Fills the caller's frame. `data` (or NULL) is laid over the layout's own, member by member.
     * The options' rotate turns the whole layout; the others are defaults for its pictures.
     */
    bool (*render)(struct render_context *context, const struct input *layout, const json_t *data,
                   const struct render_options *options, const struct frame *frame,
                   struct problem *problem);
    /* Checks what can be checked without data. A new {"assets": [names used literally]}. */
    json_t *(*check)(struct render_context *context, const struct input *layout,
                     struct problem *problem);
    /* A new {"kind": "font", "format", "media_type", "family"} for a usable font file. */
    json_t *(*inspect_font)(const struct input *font, struct problem *problem);
    /* A new JSON Schema of layouts. */
    json_t *(*schema)(void);
};

extern const struct layout_engine layout_engine;
