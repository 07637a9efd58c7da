#include "render/picture/kernels.h"

#if defined(__x86_64__)

#include <immintrin.h>

static __m256i load(const void *from)
{
    return _mm256_loadu_si256(from);
}

static void store(void *to, __m256i value)
{
    _mm256_storeu_si256(to, value);
}

static __m256i multiply_add(__m256i sums, __m256i samples, __m256i weights)
{
    return _mm256_add_epi32(sums, _mm256_madd_epi16(samples, weights));
}

/* Sums start from a half, so shifting rounds them. */
static __m256i half(void)
{
    return _mm256_set1_epi32(1 << (WEIGHT_BITS - 1));
}

static __m256i narrow(__m256i low, __m256i high)
{
    return _mm256_packs_epi32(_mm256_srai_epi32(low, WEIGHT_BITS),
                              _mm256_srai_epi32(high, WEIGHT_BITS));
}

static void blend_rows(const struct blend *request)
{
    const struct blend blend = *request; /* a copy, which the stores below cannot alias */
    const __m256i zero = _mm256_setzero_si256();
    for (size_t x = 0; x < blend.length; x += BLEND_BLOCK) {
        __m256i a = half(), b = a, c = a, d = a;
        if (blend.resume) {
            a = load(blend.carry + x);
            b = load(blend.carry + x + 8);
            c = load(blend.carry + x + 16);
            d = load(blend.carry + x + 24);
        }
        for (int k = 0; k < blend.count; k += 2) {
            const __m256i weights = _mm256_broadcastd_epi32(_mm_loadu_si32(blend.weights + k));
            const __m256i upper = load(blend.rows[k] + x), lower = load(blend.rows[k + 1] + x);
            const __m256i low = _mm256_unpacklo_epi8(upper, lower);
            const __m256i high = _mm256_unpackhi_epi8(upper, lower);
            a = multiply_add(a, _mm256_unpacklo_epi8(low, zero), weights);
            b = multiply_add(b, _mm256_unpackhi_epi8(low, zero), weights);
            c = multiply_add(c, _mm256_unpacklo_epi8(high, zero), weights);
            d = multiply_add(d, _mm256_unpackhi_epi8(high, zero), weights);
        }
        if (blend.out) {
            store(blend.out + x, _mm256_packus_epi16(narrow(a, b), narrow(c, d)));
        } else {
            store(blend.carry + x, a);
            store(blend.carry + x + 8, b);
            store(blend.carry + x + 16, c);
            store(blend.carry + x + 24, d);
        }
    }
}

/* Output pixel x in the low half and x + 2 in the high half. */
static inline __m256i sum_two_pixels(const struct filter *filter, const uint8_t *in, int x)
{
    const __m256i first_pair = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, -1, 4, -1, 1, -1, 5, -1, 2, -1, 6, -1, 3, -1, 7, -1));
    const __m256i second_pair = _mm256_or_si256(first_pair, _mm256_set1_epi8(8));
    const uint8_t *low = in + 4 * filter->first[x], *high = in + 4 * filter->first[x + 2];
    const int16_t *low_weights = filter->weights + (ptrdiff_t)x * filter->taps;
    const int16_t *high_weights = low_weights + 2 * filter->taps;
    __m256i sums = half();
    for (int k = 0; k < filter->taps; k += PIXEL_TAP_GROUP) {
        const __m256i pixels =
            _mm256_loadu2_m128i((const void *)(high + 4 * k), (const void *)(low + 4 * k));
        const __m256i weights =
            _mm256_set_m128i(_mm_loadu_si64(high_weights + k), _mm_loadu_si64(low_weights + k));
        sums = multiply_add(sums, _mm256_shuffle_epi8(pixels, first_pair),
                            _mm256_shuffle_epi32(weights, 0x00));
        sums = multiply_add(sums, _mm256_shuffle_epi8(pixels, second_pair),
                            _mm256_shuffle_epi32(weights, 0x55));
    }
    return sums;
}

static __m128i to_bytes(__m256i words)
{
    return _mm_packus_epi16(_mm256_castsi256_si128(words), _mm256_extracti128_si256(words, 1));
}

static void filter_pixels(const struct filter *request, const uint8_t *in, uint8_t *out)
{
    const struct filter filter = *request;
    int x = 0;
    for (; x + 4 <= filter.size; x += 4, out += 16)
        _mm_storeu_si128((void *)out, to_bytes(narrow(sum_two_pixels(&filter, in, x),
                                                      sum_two_pixels(&filter, in, x + 1))));
    const struct filter rest = filter_rest(&filter, x);
    kernels_portable.filter_pixels(&rest, in, out);
}

static __m256i load_widened(const uint8_t *from)
{
    return _mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)from));
}

static void filter_plane(const struct filter *request, const uint8_t *in, uint8_t *out)
{
    const struct filter filter = *request;
    int x = 0;
    for (; x + 4 <= filter.size; x += 4, out += 4) {
        const int32_t *first = filter.first + x;
        const ptrdiff_t taps = filter.taps;
        const int16_t *weights = filter.weights + x * taps;
        __m256i a = _mm256_setzero_si256(), b = a, c = a, d = a;
        for (int k = 0; k < taps; k += PLANE_TAP_GROUP) {
            a = multiply_add(a, load_widened(in + first[0] + k), load(weights + k));
            b = multiply_add(b, load_widened(in + first[1] + k), load(weights + taps + k));
            c = multiply_add(c, load_widened(in + first[2] + k), load(weights + 2 * taps + k));
            d = multiply_add(d, load_widened(in + first[3] + k), load(weights + 3 * taps + k));
        }
        __m256i sums = _mm256_hadd_epi32(_mm256_hadd_epi32(a, b), _mm256_hadd_epi32(c, d));
        sums =
            _mm256_add_epi32(_mm256_add_epi32(sums, half()), _mm256_permute4x64_epi64(sums, 0x4e));
        _mm_storeu_si32(out, to_bytes(narrow(sums, sums)));
    }
    const struct filter rest = filter_rest(&filter, x);
    kernels_portable.filter_plane(&rest, in, out);
}

static __m256i channel(__m256i pixels, int index)
{
    return _mm256_and_si256(_mm256_srli_epi32(pixels, 8 * index), _mm256_set1_epi32(255));
}

static __m256i clamp(__m256i values, int most)
{
    return _mm256_min_epi32(_mm256_max_epi32(values, _mm256_setzero_si256()),
                            _mm256_set1_epi32(most));
}

static __m256i word_pair(int32_t low, int32_t high)
{
    return _mm256_set1_epi32((int32_t)(((uint32_t)low & 0xffff) | (uint32_t)high << 16));
}

static __m256i ycc_channel(__m256i luma, __m256i chroma, __m256i factors, int index)
{
    const __m256i sums = multiply_add(luma, chroma, factors);
    return _mm256_slli_epi32(clamp(_mm256_srai_epi32(sums, YCC_BITS), 255), 8 * index);
}

static __m256i opaque(void)
{
    return _mm256_slli_epi32(_mm256_set1_epi32(255), 24);
}

static void convert_ycc(uint8_t *pixels, size_t count)
{
    for (; count >= 8; count -= 8, pixels += 32) {
        const __m256i in = load(pixels);
        const __m256i luma = _mm256_add_epi32(_mm256_slli_epi32(channel(in, 0), YCC_BITS),
                                              _mm256_set1_epi32(1 << (YCC_BITS - 1)));
        const __m256i chroma =
            _mm256_sub_epi16(_mm256_or_si256(channel(in, 1), _mm256_slli_epi32(channel(in, 2), 16)),
                             _mm256_set1_epi16(128));
        const __m256i blue = ycc_channel(luma, chroma, word_pair(YCC_BLUE_CB, 0), 0);
        const __m256i green = ycc_channel(luma, chroma, word_pair(YCC_GREEN_CB, YCC_GREEN_CR), 1);
        const __m256i red = ycc_channel(luma, chroma, word_pair(0, YCC_RED_CR), 2);
        store(pixels,
              _mm256_or_si256(_mm256_or_si256(blue, green), _mm256_or_si256(red, opaque())));
    }
    kernels_portable.convert_ycc(pixels, count);
}

static void convert_matrix(const struct colour_matrix *colours, uint8_t *pixels, size_t count)
{
    __m256i blue_green_factors[3], red_factors[3];
    for (int c = 0; c < 3; c++) {
        blue_green_factors[c] = word_pair(colours->matrix[c][0], colours->matrix[c][1]);
        red_factors[c] = word_pair(colours->matrix[c][2], 0);
    }
    for (; count >= 8; count -= 8, pixels += 32) {
        const __m256i in = load(pixels);
        const __m256i blue = _mm256_i32gather_epi32(colours->to_linear, channel(in, 0), 4);
        const __m256i green = _mm256_i32gather_epi32(colours->to_linear, channel(in, 1), 4);
        const __m256i red = _mm256_i32gather_epi32(colours->to_linear, channel(in, 2), 4);
        const __m256i blue_green = _mm256_or_si256(blue, _mm256_slli_epi32(green, 16));
        __m256i out = _mm256_and_si256(in, opaque());
        for (int c = 0; c < 3; c++) {
            __m256i sums = _mm256_set1_epi32(1 << (MATRIX_BITS - 1));
            sums = multiply_add(sums, blue_green, blue_green_factors[c]);
            sums = multiply_add(sums, red, red_factors[c]);
            const __m256i light = clamp(_mm256_srai_epi32(sums, MATRIX_BITS), LINEAR_MAX);
            const __m256i level = _mm256_i32gather_epi32((const void *)colours->to_srgb, light, 1);
            out = _mm256_or_si256(out, _mm256_slli_epi32(channel(level, 0), 8 * c));
        }
        store(pixels, out);
    }
    kernels_portable.convert_matrix(colours, pixels, count);
}

/* Four pixels, a word for each channel. */
static __m256i mix(__m256i pixels, __m256i background)
{
    const __m256i alpha = _mm256_shufflehi_epi16(_mm256_shufflelo_epi16(pixels, 0xff), 0xff);
    const __m256i behind =
        _mm256_mullo_epi16(background, _mm256_sub_epi16(_mm256_set1_epi16(255), alpha));
    const __m256i sums = _mm256_add_epi16(_mm256_mullo_epi16(pixels, alpha),
                                          _mm256_add_epi16(behind, _mm256_set1_epi16(128)));
    return _mm256_mulhi_epu16(sums, _mm256_set1_epi16(257));
}

static void flatten(const uint8_t background[4], uint8_t *pixels, size_t count)
{
    const __m256i zero = _mm256_setzero_si256();
    const __m256i behind =
        _mm256_unpacklo_epi8(_mm256_broadcastd_epi32(_mm_loadu_si32(background)), zero);
    for (; count >= 8; count -= 8, pixels += 32) {
        const __m256i in = load(pixels);
        const __m256i out = _mm256_packus_epi16(mix(_mm256_unpacklo_epi8(in, zero), behind),
                                                mix(_mm256_unpackhi_epi8(in, zero), behind));
        store(pixels, _mm256_or_si256(out, opaque()));
    }
    kernels_portable.flatten(background, pixels, count);
}

const struct kernels kernels_avx2 = {blend_rows,  filter_pixels,  filter_plane,
                                     convert_ycc, convert_matrix, flatten};

#endif
