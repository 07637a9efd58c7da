/*
 * The inner loops of scaling and colour conversion. All arithmetic is on integers, so every path
 * gives the same bytes. These files use no library but libc.
 */
#pragma once

#include "render/simd.h"

#include <stddef.h>
#include <stdint.h>

#define WEIGHT_BITS 14 /* the weights of one output sample add up to exactly 1 << WEIGHT_BITS */
#define BLEND_BLOCK 32 /* blend_rows works on multiples of this many bytes */
#define PIXEL_TAP_GROUP 4
#define PLANE_TAP_GROUP 16

#define LINEAR_MAX 16383 /* white, in linear light */
#define MATRIX_BITS 13

/* JFIF's YCbCr to RGB, times 1 << YCC_BITS. */
#define YCC_BITS 14
#define YCC_RED_CR 22970
#define YCC_GREEN_CB (-5638)
#define YCC_GREEN_CR (-11700)
#define YCC_BLUE_CB 29032

/* Output sample i is the sum over k < taps of weights[i * taps + k] * input[first[i] + k]. */
struct filter {
    int size, taps;
    int32_t *first;
    int16_t *weights;
};

/* The filter without its first `done` outputs. */
static inline struct filter filter_rest(const struct filter *filter, int done)
{
    return (struct filter){filter->size - done, filter->taps, filter->first + done,
                           filter->weights + (ptrdiff_t)done * filter->taps};
}

/*
 * A weighted sum of rows. A long sum is made in instalments that pass through `carry`, whose
 * layout is the kernel's own.
 */
struct blend {
    const uint8_t *const *rows;
    const int16_t *weights;
    int count; /* even */
    size_t length;
    int32_t *carry;
    bool resume;  /* start from the carry */
    uint8_t *out; /* NULL leaves the sum in the carry */
};

/* Curve, matrix, curve. Channels are in memory order: blue, green, red. */
struct colour_matrix {
    int32_t to_linear[256];
    int32_t matrix[3][3];
    uint8_t to_srgb[LINEAR_MAX + 4]; /* padded, so that any entry can be loaded as a word */
};

struct kernels {
    void (*blend_rows)(const struct blend *blend);
    /* Four bytes a sample; taps are a multiple of PIXEL_TAP_GROUP. */
    void (*filter_pixels)(const struct filter *filter, const uint8_t *in, uint8_t *out);
    /* One byte a sample; taps are a multiple of PLANE_TAP_GROUP. */
    void (*filter_plane)(const struct filter *filter, const uint8_t *in, uint8_t *out);

    /* The rest work in place on four-byte pixels. Y, Cb, Cr becomes blue, green, red, 255. */
    void (*convert_ycc)(uint8_t *pixels, size_t count);
    /* Keeps the fourth byte. */
    void (*convert_matrix)(const struct colour_matrix *colours, uint8_t *pixels, size_t count);
    /* Lays pixels with straight alpha on the background, and makes them opaque. */
    void (*flatten)(const uint8_t background[4], uint8_t *pixels, size_t count);
};

const struct kernels *kernels_for(enum simd_path path);

extern const struct kernels kernels_portable, kernels_avx2, kernels_neon;
