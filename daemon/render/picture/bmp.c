/* Windows and OS/2 bitmaps. A bottom-up file is read in file order, as a mirrored picture. */
#include "render/picture/bytes.h"
#include "render/picture/decoder.h"

#include <stdlib.h>
#include <string.h>

#define FILE_HEADER 14
#define CORE_HEADER 12
#define INFO_HEADER 40
#define V3_HEADER 56
#define OS2_HEADER 64
#define V5_HEADER 124
#define UPSIDE_DOWN 4 /* as an EXIF orientation */

enum compression { PLAIN, RLE8, RLE4, BIT_FIELDS, INNER_JPEG, INNER_PNG, ALPHA_BIT_FIELDS };
enum escape { END_OF_ROW, END_OF_PICTURE, SKIP };

struct bitmap {
    const struct input *input;
    int64_t width, height;
    bool top_down;
    uint32_t header_size, depth, compression, palette_size;
    uint32_t masks[4]; /* blue, green, red, alpha */
    uint8_t palette[256][4];
    struct colour_space colours;
    size_t start, stride; /* of the pixels */
};

static void read_masks(struct bitmap *bitmap, const uint8_t *stored)
{
    static const uint32_t plain16[4] = {0x1f, 0x3e0, 0x7c00}, plain32[4] = {0xff, 0xff00, 0xff0000};
    memcpy(bitmap->masks, bitmap->depth == 16 ? plain16 : plain32, sizeof bitmap->masks);
    if (bitmap->compression == BIT_FIELDS || bitmap->compression == ALPHA_BIT_FIELDS)
        for (int c = 0; c < 3; c++)
            bitmap->masks[2 - c] = little32(stored + 4 * c);
    const bool has_alpha_mask =
        bitmap->compression == ALPHA_BIT_FIELDS ||
        (bitmap->header_size >= V3_HEADER && bitmap->header_size != OS2_HEADER);
    if (has_alpha_mask && (bitmap->depth == 16 || bitmap->depth == 32))
        bitmap->masks[3] = little32(stored + 12);
}

/* Fields that a shorter header lacks read as zero, which is their default. */
static void read_header(struct bitmap *bitmap)
{
    const struct input *input = bitmap->input;
    const size_t available = input->size - FILE_HEADER;
    uint8_t header[V5_HEADER] = {0};
    memcpy(header, input->data + FILE_HEADER, available < V5_HEADER ? available : V5_HEADER);
    bitmap->start = little32(input->data + 10);
    if (bitmap->header_size == CORE_HEADER) {
        bitmap->width = little16(header + 4);
        bitmap->height = little16(header + 6);
        bitmap->depth = little16(header + 10);
    } else {
        const int64_t height = (int32_t)little32(header + 8);
        bitmap->width = (int32_t)little32(header + 4);
        bitmap->height = llabs(height);
        bitmap->top_down = height < 0;
        bitmap->depth = little16(header + 14);
    }
    if (bitmap->header_size >= INFO_HEADER) {
        bitmap->compression = little32(header + 16);
        bitmap->palette_size = little32(header + 32);
    }
    read_masks(bitmap, header + INFO_HEADER);

    const size_t profile = little32(header + 112), profile_size = little32(header + 116);
    if (bitmap->header_size >= V5_HEADER && memcmp(header + 56, "DEBM", 4) == 0 &&
        profile <= available && profile_size <= available - profile)
        bitmap->colours = (struct colour_space){.icc = input->data + FILE_HEADER + profile,
                                                .icc_size = profile_size};
}

static void read_palette(struct bitmap *bitmap)
{
    const size_t entry_size = bitmap->header_size == CORE_HEADER ? 3 : 4;
    size_t at = FILE_HEADER + bitmap->header_size;
    for (uint32_t i = 0; i < 256; i++, at += entry_size) {
        if ((!bitmap->palette_size || i < bitmap->palette_size) && at + entry_size <= bitmap->start)
            memcpy(bitmap->palette[i], bitmap->input->data + at, 3);
        bitmap->palette[i][3] = 255;
    }
}

static bool is_known_layout(const struct bitmap *bitmap)
{
    const uint32_t depth = bitmap->depth;
    switch (bitmap->compression) {
    case PLAIN:
        return depth == 24 || (depth >= 1 && depth <= 32 && (depth & (depth - 1)) == 0);
    case RLE8:
        return depth == 8;
    case RLE4:
        return depth == 4;
    case BIT_FIELDS:
    case ALPHA_BIT_FIELDS:
        return depth == 16 || depth == 32;
    default:
        return false;
    }
}

static uint32_t masked_pixel(const struct bitmap *bitmap, const uint8_t *row, size_t x)
{
    return bitmap->depth == 16 ? little16(row + 2 * x) : little32(row + 4 * x);
}

/* Some programs declare an alpha channel and leave it zero. */
static bool uses_alpha(const struct bitmap *bitmap)
{
    size_t released = 0;
    for (size_t y = 0; bitmap->masks[3] && y < (size_t)bitmap->height; y++) {
        const size_t at = bitmap->start + y * bitmap->stride;
        for (size_t x = 0; x < (size_t)bitmap->width; x++)
            if (masked_pixel(bitmap, bitmap->input->data + at, x) & bitmap->masks[3])
                return true;
        input_release(bitmap->input, &released, at);
    }
    return false;
}

static void unpack_channel(const struct bitmap *bitmap, const uint8_t *in, int channel,
                           uint8_t *out)
{
    const uint32_t mask = bitmap->masks[channel];
    const int shift = mask ? __builtin_ctz(mask) : 0;
    const uint64_t scale = mask ? (UINT64_C(255) << 32) / (mask >> shift) : 0;
    /* Rounds, or makes a missing alpha channel opaque. */
    const uint64_t offset = !mask && channel == 3 ? UINT64_C(255) << 32 : UINT64_C(1) << 31;
    for (size_t x = 0; x < (size_t)bitmap->width; x++) {
        const uint32_t value = (masked_pixel(bitmap, in, x) & mask) >> shift;
        out[4 * x + (size_t)channel] = (uint8_t)((value * scale + offset) >> 32);
    }
}

static const uint8_t *indexed_pixel(const struct bitmap *bitmap, const uint8_t *in, size_t x)
{
    const size_t bit = x * bitmap->depth;
    return bitmap
        ->palette[in[bit / 8] >> (8 - bitmap->depth - bit % 8) & ((1 << bitmap->depth) - 1)];
}

static void unpack_row(const struct bitmap *bitmap, const uint8_t *in, uint8_t *out)
{
    const size_t width = (size_t)bitmap->width;
    if (bitmap->depth <= 8) {
        for (size_t x = 0; x < width; x++)
            memcpy(out + 4 * x, indexed_pixel(bitmap, in, x), 4);
    } else if (bitmap->depth == 24) {
        for (size_t x = 0; x < width; x++) {
            memcpy(out + 4 * x, in + 3 * x, 3);
            out[4 * x + 3] = 255;
        }
    } else {
        for (int channel = 0; channel < 4; channel++)
            unpack_channel(bitmap, in, channel, out);
    }
}

static bool read_plain(struct decoding *decoding, struct bitmap *bitmap, struct raster *raster,
                       struct problem *problem)
{
    const int64_t used = (bitmap->width * bitmap->depth + 7) / 8, stride = (used + 3) / 4 * 4;
    if ((int64_t)(bitmap->input->size - bitmap->start) < stride * (bitmap->height - 1) + used)
        return decoding_truncated(decoding, problem);
    bitmap->stride = (size_t)stride;
    if (uses_alpha(bitmap))
        raster->layout = PIXELS_ALPHA;
    else
        bitmap->masks[3] = 0;
    if (!decoding_start(decoding, raster, problem))
        return false;
    size_t released = 0, at = bitmap->start;
    for (int y = 0; y < bitmap->height; y++, at += bitmap->stride) {
        unpack_row(bitmap, bitmap->input->data + at, decoding->row);
        decoding_put_row(decoding, decoding->row);
        input_release(bitmap->input, &released, at);
    }
    return true;
}

/* Pixels that the runs skip stay transparent. Returns the new row number. */
static int end_rows(struct decoding *decoding, const struct bitmap *bitmap, int y, int64_t count)
{
    for (; count > 0 && y < bitmap->height; count--, y++) {
        decoding_put_row(decoding, decoding->row);
        memset(decoding->row, 0, (size_t)bitmap->width * 4);
    }
    return y;
}

static bool read_runs(struct decoding *decoding, const struct bitmap *bitmap,
                      struct problem *problem)
{
    const struct input *input = bitmap->input;
    const size_t width = (size_t)bitmap->width;
    size_t at = bitmap->start, released = 0, x = 0;
    int y = 0;
    while (y < bitmap->height && input->size - at >= 2) {
        const uint8_t repeats = input->data[at], *value = input->data + at + 1;
        const size_t count = repeats ? repeats : *value;
        size_t operand = 0;
        if (!repeats && *value >= SKIP)
            operand = *value == SKIP ? 2 : (count * bitmap->depth + 15) / 16 * 2;
        if (input->size - at - 2 < operand)
            return decoding_truncated(decoding, problem);
        at += 2 + operand;

        if (repeats || *value > SKIP) {
            /* Encoders may run on into a row's padding, but no further. */
            if (x + count > width + 8)
                return decoding_damaged(decoding, "a run of pixels overflows its row", problem);
            for (size_t i = 0; i < count && x < width; i++, x++)
                memcpy(decoding->row + 4 * x,
                       repeats ? indexed_pixel(bitmap, value, i % (8 / bitmap->depth))
                               : indexed_pixel(bitmap, value + 1, i),
                       4);
        } else if (*value == SKIP) {
            x = x + value[1] < width ? x + value[1] : width;
            y = end_rows(decoding, bitmap, y, value[2]);
        } else {
            x = 0;
            y = end_rows(decoding, bitmap, y, *value == END_OF_ROW ? 1 : bitmap->height);
        }
        input_release(input, &released, at);
    }
    if (x == width)
        y = end_rows(decoding, bitmap, y, 1);
    return y == bitmap->height || decoding_truncated(decoding, problem);
}

static bool decode(struct decoding *decoding, const struct input *input, struct problem *problem)
{
    struct bitmap bitmap = {.input = input};
    if (input->size < FILE_HEADER + CORE_HEADER)
        return decoding_truncated(decoding, problem);
    bitmap.header_size = little32(input->data + FILE_HEADER);
    if (bitmap.header_size > input->size - FILE_HEADER)
        return decoding_truncated(decoding, problem);
    read_header(&bitmap);
    if (!decoding_declare(decoding, bitmap.width, bitmap.height, bitmap.top_down ? 1 : UPSIDE_DOWN,
                          problem))
        return false;
    if (bitmap.start > input->size)
        return decoding_truncated(decoding, problem);
    if (bitmap.compression == INNER_JPEG || bitmap.compression == INNER_PNG)
        return problem_set(problem, PROBLEM_UNSUPPORTED,
                           "this BMP wraps a JPEG or PNG for a printer, which is not supported. "
                           "Send the JPEG or PNG itself");
    if (bitmap.start < FILE_HEADER + bitmap.header_size || !is_known_layout(&bitmap))
        return decoding_damaged(decoding, "its header describes no known pixel layout", problem);
    if (!decoding->target)
        return true;

    read_palette(&bitmap);
    struct raster raster = {.colours = bitmap.colours, .two_colours = bitmap.depth == 1};
    if (bitmap.compression != RLE8 && bitmap.compression != RLE4)
        return read_plain(decoding, &bitmap, &raster, problem);
    raster.layout = PIXELS_ALPHA;
    return decoding_start(decoding, &raster, problem) && read_runs(decoding, &bitmap, problem);
}

const struct decoder bmp_decoder = {decode};
