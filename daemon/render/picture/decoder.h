/* One file format. A module exports its decoder as <module>_decoder. */
#pragma once

#include "render/picture/decoding.h"

struct decoder {
    bool (*decode)(struct decoding *decoding, const struct input *input, struct problem *problem);
};

extern const struct decoder jpeg_decoder, png_decoder, bmp_decoder;

/*
 * Lets go of a mapped input's pages from *released up to `position`, so that a large file does not
 * pile up in memory. They stay readable. Cheap enough to call for every row.
 */
void input_release(const struct input *input, size_t *released, size_t position);
