#include "compose/ready_made.h"

#include "config/viewer.h"

static bool pack(const struct target *target, const struct frame *frame,
                 struct rendering *rendering, struct problem *problem)
{
    return kept_frame_pack(&rendering->frame, frame, &target->settings->palette,
                           target->settings->rotate, problem);
}

bool compose_white(const struct target *target, struct rendering *rendering,
                   struct problem *problem)
{
    struct frame white;
    const bool ok =
        viewer_frame(target->settings, &white, problem) && pack(target, &white, rendering, problem);
    frame_free(&white);
    return ok;
}

bool compose_again(struct composer *composer, const struct target *target,
                   const struct kept_frame *old, const json_t *options, struct rendering *rendering,
                   struct problem *problem)
{
    int width, height;
    viewer_size(target->settings, &width, &height);
    struct frame frame = {0};
    struct buffer png = {0};
    struct content picture = CONTENT_EMPTY;
    bool ok = kept_frame_unpack(old, &frame, problem);
    if (ok && json_object_size(options) == 0 && frame.width == width && frame.height == height &&
        frame_hash(&frame, &target->settings->palette) == old->hash)
        ok = pack(target, &frame, rendering, problem);
    else if (ok)
        ok = frame_to_png(&frame, &old->palette, &png, problem) &&
             spool_append(&picture.file, png.data, png.size, problem) &&
             compose_content(composer, target, &picture, options, rendering, problem);
    content_free(&picture);
    buffer_free(&png);
    frame_free(&frame);
    return ok;
}
