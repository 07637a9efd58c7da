/* Draws fuzzed bytes on a small target, with options that follow from their length. */
#pragma once

#include "base/text.h"
#include "render/picture/picture.h"

#include <stdlib.h>
#include <string.h>

static inline void fuzz_draw(const uint8_t *data, size_t size)
{
    static uint8_t pixels[17][23][4];
    struct render_context context = {.limits = render_limits_default(), .simd = size & 16};
    context.limits.pixels = 1 << 17;
    context.limits.body_bytes = 1 << 18;
    context.limits.memory_bytes = size & 32 ? 1 << 14 : 1 << 28;
    struct render_options options = render_options_default();
    options.fit = (enum fit)(size % 4);
    options.rotate = (int)(size / 4 % 4) * 90;

    struct picture_info info;
    struct problem problem = {0};
    const struct image target = {23, 17, sizeof pixels[0], &pixels[0][0][0]};
    if (picture_draw(&context, &(struct input){data, size, false}, &options, &target, &info,
                     &problem))
        return;
    const size_t length = strlen(problem.detail);
    if (problem.status < 400 || length == 0 || text_valid_length(problem.detail, length) != length)
        abort();
}
