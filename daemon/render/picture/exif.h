/* The one EXIF field that changes what a picture looks like. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* 1 to 8; 1 when the tag is missing or broken. The block may start with "Exif\0\0". */
int exif_orientation(const uint8_t *data, size_t size);
