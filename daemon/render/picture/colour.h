/* From a file's colours to sRGB. */
#pragma once

#include "render/picture/kernels.h"

/* What a file says of its colours, in order of precedence. All zero means sRGB. */
struct colour_space {
    const void *icc;
    size_t icc_size;
    int primaries, transfer;  /* code points of ITU-T H.273, as in HEIF's nclx and PNG's cICP */
    double gamma;             /* light is the sample to this power */
    double chromaticities[8]; /* x and y of white, red, green and blue */
};

struct colour_transform;

/*
 * Sets `transform` to NULL when the pixels are sRGB already. A profile that is broken, or made for
 * other channels, is ignored, as browsers do. False when memory runs out.
 */
bool colour_transform_create(const struct colour_space *space, bool cmyk,
                             const struct kernels *kernels, struct colour_transform **transform);
/* In place, on blue, green, red and a byte that is kept, or on CMYK where 255 is no ink. */
void colour_transform_apply(const struct colour_transform *transform, uint8_t *pixels, int count);
void colour_transform_free(struct colour_transform *transform);
