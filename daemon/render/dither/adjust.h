/* Brightness, contrast, saturation and sharpening, in sRGB as picture editors do them. */
#pragma once

#include "render/image.h"

#include <stdbool.h>

struct adjustments {
    double brightness, contrast, saturation; /* 1 changes nothing */
    double sharpen;                          /* 0 changes nothing */
    uint32_t background;                     /* margins of this colour are left alone */
};

/* In place. False when out of memory. */
bool adjust_image(const struct image *image, const struct adjustments *adjustments);
