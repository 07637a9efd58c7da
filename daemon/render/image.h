/* An opaque sRGB picture. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Four bytes a pixel, in the order blue, green, red, unused: Cairo's RGB24 on these processors. */
struct image {
    int width, height;
    size_t stride; /* bytes from one row to the next */
    uint8_t *pixels;
};
