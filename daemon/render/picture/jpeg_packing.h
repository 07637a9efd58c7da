/*
 * A progressive JPEG is decoded in passes over all its coefficients, which libjpeg holds at two
 * bytes each. Most are zero. This keeps them packed, and unpacks the rows that libjpeg asks for.
 */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include <jpeglib.h>

struct jpeg_packing {
    struct jvirt_barray_control *planes; /* a list */
    int64_t room;                        /* bytes left to use */
};

/*
 * Call after jpeg_read_header. It takes effect only for a picture large enough to be worth the
 * time. client_data must point at `packing`, or at a struct that starts with it. Using more than
 * `room` raises JERR_OUT_OF_MEMORY.
 */
void jpeg_packing_start(struct jpeg_packing *packing, j_decompress_ptr jpeg, int64_t room);
/* Call before jpeg_destroy_decompress. */
void jpeg_packing_free(struct jpeg_packing *packing);
