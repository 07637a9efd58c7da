/* Only instructions that ARMv7 has too. */
#include "render/picture/kernels.h"

#if defined(__aarch64__) || defined(__arm__)

#include <arm_neon.h>

static int16x8_t widen(uint8x8_t bytes)
{
    return vreinterpretq_s16_u16(vmovl_u8(bytes));
}

static uint8x8_t to_bytes(int32x4_t low, int32x4_t high)
{
    return vqmovn_u16(
        vcombine_u16(vqrshrun_n_s32(low, WEIGHT_BITS), vqrshrun_n_s32(high, WEIGHT_BITS)));
}

static void blend_rows(const struct blend *request)
{
    const struct blend blend = *request; /* a copy, which the stores below cannot alias */
    for (size_t x = 0; x < blend.length; x += 16) {
        int32x4_t a = vdupq_n_s32(0), b = a, c = a, d = a;
        if (blend.resume) {
            a = vld1q_s32(blend.carry + x);
            b = vld1q_s32(blend.carry + x + 4);
            c = vld1q_s32(blend.carry + x + 8);
            d = vld1q_s32(blend.carry + x + 12);
        }
        for (int k = 0; k < blend.count; k++) {
            const uint8x16_t bytes = vld1q_u8(blend.rows[k] + x);
            const int16x8_t low = widen(vget_low_u8(bytes)), high = widen(vget_high_u8(bytes));
            a = vmlal_n_s16(a, vget_low_s16(low), blend.weights[k]);
            b = vmlal_n_s16(b, vget_high_s16(low), blend.weights[k]);
            c = vmlal_n_s16(c, vget_low_s16(high), blend.weights[k]);
            d = vmlal_n_s16(d, vget_high_s16(high), blend.weights[k]);
        }
        if (blend.out) {
            vst1q_u8(blend.out + x, vcombine_u8(to_bytes(a, b), to_bytes(c, d)));
        } else {
            vst1q_s32(blend.carry + x, a);
            vst1q_s32(blend.carry + x + 4, b);
            vst1q_s32(blend.carry + x + 8, c);
            vst1q_s32(blend.carry + x + 12, d);
        }
    }
}

static inline int32x4_t sum_pixel(const struct filter *filter, const uint8_t *in, int x)
{
    const uint8_t *pixels = in + 4 * filter->first[x];
    const int16_t *weights = filter->weights + (ptrdiff_t)x * filter->taps;
    int32x4_t sums = vdupq_n_s32(0);
    for (int k = 0; k < filter->taps; k += PIXEL_TAP_GROUP) {
        const uint8x16_t bytes = vld1q_u8(pixels + 4 * k);
        const int16x8_t low = widen(vget_low_u8(bytes)), high = widen(vget_high_u8(bytes));
        const int16x4_t group = vld1_s16(weights + k);
        sums = vmlal_lane_s16(sums, vget_low_s16(low), group, 0);
        sums = vmlal_lane_s16(sums, vget_high_s16(low), group, 1);
        sums = vmlal_lane_s16(sums, vget_low_s16(high), group, 2);
        sums = vmlal_lane_s16(sums, vget_high_s16(high), group, 3);
    }
    return sums;
}

static void filter_pixels(const struct filter *request, const uint8_t *in, uint8_t *out)
{
    const struct filter filter = *request;
    int x = 0;
    for (; x + 2 <= filter.size; x += 2, out += 8)
        vst1_u8(out, to_bytes(sum_pixel(&filter, in, x), sum_pixel(&filter, in, x + 1)));
    const struct filter rest = filter_rest(&filter, x);
    kernels_portable.filter_pixels(&rest, in, out);
}

/* Two parts of the sum for output sample x. */
static inline int32x2_t sum_sample(const struct filter *filter, const uint8_t *in, int x)
{
    const uint8_t *samples = in + filter->first[x];
    const int16_t *weights = filter->weights + (ptrdiff_t)x * filter->taps;
    int32x4_t sums = vdupq_n_s32(0);
    for (int k = 0; k < filter->taps; k += 8) {
        const int16x8_t words = widen(vld1_u8(samples + k)), group = vld1q_s16(weights + k);
        sums = vmlal_s16(sums, vget_low_s16(words), vget_low_s16(group));
        sums = vmlal_s16(sums, vget_high_s16(words), vget_high_s16(group));
    }
    return vadd_s32(vget_low_s32(sums), vget_high_s32(sums));
}

static int32x4_t sum_four_samples(const struct filter *filter, const uint8_t *in, int x)
{
    return vcombine_s32(vpadd_s32(sum_sample(filter, in, x), sum_sample(filter, in, x + 1)),
                        vpadd_s32(sum_sample(filter, in, x + 2), sum_sample(filter, in, x + 3)));
}

static void filter_plane(const struct filter *filter, const uint8_t *in, uint8_t *out)
{
    int x = 0;
    for (; x + 8 <= filter->size; x += 8, out += 8)
        vst1_u8(out,
                to_bytes(sum_four_samples(filter, in, x), sum_four_samples(filter, in, x + 4)));
    const struct filter rest = filter_rest(filter, x);
    kernels_portable.filter_plane(&rest, in, out);
}

static inline uint16x4_t ycc_half(int16x4_t luma, int16x4_t cb, int16x4_t cr, int16_t cb_factor,
                                  int16_t cr_factor)
{
    const int32x4_t sums = vmlal_n_s16(vshll_n_s16(luma, YCC_BITS), cb, cb_factor);
    return vqrshrun_n_s32(vmlal_n_s16(sums, cr, cr_factor), YCC_BITS);
}

static inline uint8x8_t ycc_channel(int16x8_t luma, int16x8_t cb, int16x8_t cr, int16_t cb_factor,
                                    int16_t cr_factor)
{
    return vqmovn_u16(vcombine_u16(
        ycc_half(vget_low_s16(luma), vget_low_s16(cb), vget_low_s16(cr), cb_factor, cr_factor),
        ycc_half(vget_high_s16(luma), vget_high_s16(cb), vget_high_s16(cr), cb_factor, cr_factor)));
}

static void convert_ycc(uint8_t *pixels, size_t count)
{
    for (; count >= 8; count -= 8, pixels += 32) {
        uint8x8x4_t channels = vld4_u8(pixels);
        const int16x8_t luma = widen(channels.val[0]);
        const int16x8_t cb = vsubq_s16(widen(channels.val[1]), vdupq_n_s16(128));
        const int16x8_t cr = vsubq_s16(widen(channels.val[2]), vdupq_n_s16(128));
        channels.val[0] = ycc_channel(luma, cb, cr, YCC_BLUE_CB, 0);
        channels.val[1] = ycc_channel(luma, cb, cr, YCC_GREEN_CB, YCC_GREEN_CR);
        channels.val[2] = ycc_channel(luma, cb, cr, 0, YCC_RED_CR);
        channels.val[3] = vdup_n_u8(255);
        vst4_u8(pixels, channels);
    }
    kernels_portable.convert_ycc(pixels, count);
}

/* NEON cannot gather, so the curves are looked up in passes of their own around the matrix. */
static void convert_matrix(const struct colour_matrix *colours, uint8_t *pixels, size_t count)
{
    enum { RUN = 32 };
    int16_t matrix[3][3], light[3][RUN];
    uint16_t mixed[3][RUN];
    for (int i = 0; i < 9; i++)
        matrix[i / 3][i % 3] = (int16_t)colours->matrix[i / 3][i % 3];
    for (; count >= RUN; count -= RUN, pixels += 4 * RUN) {
        for (int c = 0; c < 3; c++)
            for (int x = 0; x < RUN; x++)
                light[c][x] = (int16_t)colours->to_linear[pixels[4 * x + c]];
        for (int c = 0; c < 3; c++) {
            for (int x = 0; x < RUN; x += 4) {
                int32x4_t sums = vmull_n_s16(vld1_s16(light[0] + x), matrix[c][0]);
                sums = vmlal_n_s16(sums, vld1_s16(light[1] + x), matrix[c][1]);
                sums = vmlal_n_s16(sums, vld1_s16(light[2] + x), matrix[c][2]);
                vst1_u16(mixed[c] + x,
                         vmin_u16(vqrshrun_n_s32(sums, MATRIX_BITS), vdup_n_u16(LINEAR_MAX)));
            }
        }
        for (int c = 0; c < 3; c++)
            for (int x = 0; x < RUN; x++)
                pixels[4 * x + c] = colours->to_srgb[mixed[c][x]];
    }
    kernels_portable.convert_matrix(colours, pixels, count);
}

static inline uint8x8_t mix(uint8x8_t colour, uint8x8_t alpha, uint8_t background)
{
    const uint16x8_t sums =
        vmlal_u8(vmull_u8(colour, alpha), vdup_n_u8(background), vmvn_u8(alpha));
    return vraddhn_u16(sums, vrshrq_n_u16(sums, 8));
}

static void flatten(const uint8_t background[4], uint8_t *pixels, size_t count)
{
    for (; count >= 8; count -= 8, pixels += 32) {
        uint8x8x4_t channels = vld4_u8(pixels);
        channels.val[0] = mix(channels.val[0], channels.val[3], background[0]);
        channels.val[1] = mix(channels.val[1], channels.val[3], background[1]);
        channels.val[2] = mix(channels.val[2], channels.val[3], background[2]);
        channels.val[3] = vdup_n_u8(255);
        vst4_u8(pixels, channels);
    }
    kernels_portable.flatten(background, pixels, count);
}

const struct kernels kernels_neon = {blend_rows,  filter_pixels,  filter_plane,
                                     convert_ycc, convert_matrix, flatten};

#endif
