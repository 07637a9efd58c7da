#include "render/picture/kernels.h"

#include <string.h>

#define WEIGHT_HALF (1 << (WEIGHT_BITS - 1))

static int32_t clamp(int32_t value, int32_t most)
{
    return value < 0 ? 0 : value > most ? most : value;
}

static uint8_t to_byte(int32_t sum)
{
    return (uint8_t)clamp((sum + WEIGHT_HALF) >> WEIGHT_BITS, 255);
}

static void blend_rows(const struct blend *blend)
{
    for (size_t x = 0; x < blend->length; x += BLEND_BLOCK) {
        int32_t sums[BLEND_BLOCK] = {0};
        if (blend->resume)
            memcpy(sums, blend->carry + x, sizeof sums);
        for (int k = 0; k < blend->count; k += 2) {
            const uint8_t *upper = blend->rows[k] + x, *lower = blend->rows[k + 1] + x;
            for (int i = 0; i < BLEND_BLOCK; i++)
                sums[i] += upper[i] * blend->weights[k] + lower[i] * blend->weights[k + 1];
        }
        if (!blend->out) {
            memcpy(blend->carry + x, sums, sizeof sums);
            continue;
        }
        uint8_t *out = blend->out + x;
        for (int i = 0; i < BLEND_BLOCK; i++)
            out[i] = to_byte(sums[i]);
    }
}

static void filter_pixels(const struct filter *filter, const uint8_t *in, uint8_t *out)
{
    const int16_t *weights = filter->weights;
    for (int x = 0; x < filter->size; x++, weights += filter->taps, out += 4) {
        const uint8_t *pixel = in + 4 * filter->first[x];
        int32_t sums[4] = {0};
        for (int k = 0; k < filter->taps; k++, pixel += 4)
            for (int c = 0; c < 4; c++)
                sums[c] += pixel[c] * weights[k];
        for (int c = 0; c < 4; c++)
            out[c] = to_byte(sums[c]);
    }
}

static void filter_plane(const struct filter *filter, const uint8_t *in, uint8_t *out)
{
    const int16_t *weights = filter->weights;
    for (int x = 0; x < filter->size; x++, weights += filter->taps) {
        const uint8_t *samples = in + filter->first[x];
        int32_t sum = 0;
        for (int group = 0; group < filter->taps; group += PLANE_TAP_GROUP)
            for (int k = 0; k < PLANE_TAP_GROUP; k++)
                sum += samples[group + k] * weights[group + k];
        out[x] = to_byte(sum);
    }
}

static void convert_ycc(uint8_t *pixels, size_t count)
{
    for (; count > 0; count--, pixels += 4) {
        const int32_t luma = (pixels[0] << YCC_BITS) + (1 << (YCC_BITS - 1));
        const int32_t cb = pixels[1] - 128, cr = pixels[2] - 128;
        pixels[0] = (uint8_t)clamp((luma + YCC_BLUE_CB * cb) >> YCC_BITS, 255);
        pixels[1] = (uint8_t)clamp((luma + YCC_GREEN_CB * cb + YCC_GREEN_CR * cr) >> YCC_BITS, 255);
        pixels[2] = (uint8_t)clamp((luma + YCC_RED_CR * cr) >> YCC_BITS, 255);
        pixels[3] = 255;
    }
}

static void convert_matrix(const struct colour_matrix *colours, uint8_t *pixels, size_t count)
{
    for (; count > 0; count--, pixels += 4) {
        const int32_t blue = colours->to_linear[pixels[0]], green = colours->to_linear[pixels[1]],
                      red = colours->to_linear[pixels[2]];
        for (int c = 0; c < 3; c++) {
            const int32_t *row = colours->matrix[c];
            const int32_t sum =
                row[0] * blue + row[1] * green + row[2] * red + (1 << (MATRIX_BITS - 1));
            pixels[c] = colours->to_srgb[clamp(sum >> MATRIX_BITS, LINEAR_MAX)];
        }
    }
}

static void flatten(const uint8_t background[4], uint8_t *pixels, size_t count)
{
    for (; count > 0; count--, pixels += 4) {
        const int alpha = pixels[3];
        if (alpha == 255)
            continue;
        for (int c = 0; c < 3; c++) {
            const int sum = pixels[c] * alpha + background[c] * (255 - alpha) + 128;
            pixels[c] = (uint8_t)((sum + (sum >> 8)) >> 8); /* divides by 255, rounding */
        }
        pixels[3] = 255;
    }
}

const struct kernels kernels_portable = {blend_rows,  filter_pixels,  filter_plane,
                                         convert_ycc, convert_matrix, flatten};

const struct kernels *kernels_for(enum simd_path path)
{
#if defined(__x86_64__)
    if (path == SIMD_AVX2)
        return &kernels_avx2;
#elif defined(__aarch64__) || defined(__arm__)
    if (path == SIMD_NEON)
        return &kernels_neon;
#endif
    (void)path;
    return &kernels_portable;
}
