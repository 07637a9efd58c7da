/*
 * WebP, or the first frame of an animated one. libwebp wants room for the whole picture, so it is
 * fed in pieces, and the pages of rows that have gone to the scaler are given back.
 */
#include "render/picture/bytes.h"
#include "render/picture/decoder.h"
#include "render/picture/exif.h"

#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <webp/decode.h>
#include <webp/demux.h>

/* The lossless decoder goes back several rows whenever it runs dry, so it gets more at once. */
#define LOSSY_FEED 1024
#define LOSSLESS_FEED (256 << 10)
#define LOSSLESS_FORMAT 2

struct webp_reader {
    struct decoding *decoding;
    struct problem *problem;
    WebPDemuxer *demuxer;
    WebPIterator frame;
    WebPDecoderConfig config;
    struct input fragment;  /* the frame's bytes */
    int width, height;      /* of the rows handed over */
    int left, top, columns; /* the frame within that */
    int rows_given;
};

static bool fail(const struct webp_reader *reader, VP8StatusCode status)
{
    if (status == VP8_STATUS_OUT_OF_MEMORY)
        return decoding_check_memory(reader->decoding, INT64_MAX, reader->problem);
    return decoding_damaged(reader->decoding, "its picture data does not decode", reader->problem);
}

static WebPData find_chunk(const WebPDemuxer *demuxer, const char *name)
{
    WebPChunkIterator chunk;
    const WebPData data = WebPDemuxGetChunk(demuxer, name, 1, &chunk) ? chunk.chunk : (WebPData){0};
    WebPDemuxReleaseChunkIterator(&chunk);
    return data;
}

/* Rows and columns outside the frame are transparent. */
static void give_rows(struct webp_reader *reader, const uint8_t *pixels, int decoded, int until)
{
    const size_t stride = (size_t)reader->columns * 4;
    uint8_t *row = reader->decoding->row;
    for (; reader->rows_given < until; reader->rows_given++) {
        const int y = reader->rows_given - reader->top;
        memset(row, 0, (size_t)reader->width * 4);
        if (y >= 0 && y < decoded)
            memcpy(row + 4 * reader->left, pixels + (size_t)y * stride, stride);
        decoding_put_row(reader->decoding, row);
    }
}

static bool feed(struct webp_reader *reader, const struct input *pixels)
{
    WebPIDecoder *decoder = WebPIDecode(NULL, 0, &reader->config);
    if (!decoder)
        return problem_no_memory(reader->problem);
    VP8StatusCode status = VP8_STATUS_SUSPENDED;
    const size_t piece =
        reader->config.input.format == LOSSLESS_FORMAT ? LOSSLESS_FEED : LOSSY_FEED;
    size_t fed = 0, released = 0, pixels_released = 0;
    int decoded = 0;
    while (status == VP8_STATUS_SUSPENDED && fed < reader->fragment.size) {
        input_release(&reader->fragment, &released, fed);
        fed = reader->fragment.size - fed > piece ? fed + piece : reader->fragment.size;
        status = WebPIUpdate(decoder, reader->fragment.data, fed);
        if (!WebPIDecGetRGB(decoder, &decoded, NULL, NULL, NULL))
            continue;
        give_rows(reader, pixels->data, decoded, reader->top + decoded);
        input_release(pixels, &pixels_released, (size_t)decoded * (size_t)reader->columns * 4);
    }
    WebPIDelete(decoder);
    if (status != VP8_STATUS_OK)
        return fail(reader, status);
    give_rows(reader, pixels->data, decoded, reader->height);
    return true;
}

static bool read_frame(struct webp_reader *reader, int rows)
{
    const size_t size = (size_t)rows * (size_t)reader->columns * 4;
    uint8_t *pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pixels == MAP_FAILED)
        return fail(reader, VP8_STATUS_OUT_OF_MEMORY);
    WebPDecBuffer *output = &reader->config.output;
    output->colorspace = MODE_BGRA;
    output->is_external_memory = 1;
    output->u.RGBA = (WebPRGBABuffer){pixels, reader->columns * 4, size};
    const bool ok = feed(reader, &(struct input){pixels, size, true});
    munmap(pixels, size);
    return ok;
}

/* When there is no room for the full size, libwebp's coarser scaler does the first part. */
static bool choose_reduction(const struct webp_reader *reader, int *reduction)
{
    const WebPBitstreamFeatures *features = &reader->config.input;
    const int64_t pixels = (int64_t)features->width * features->height;
    const int64_t inside = pixels * (features->format == LOSSLESS_FORMAT ? 4
                                     : features->has_alpha               ? 2
                                                                         : 0);
    const int64_t room =
        decoding_memory(reader->decoding) - inside - (int64_t)reader->fragment.size;
    if (room < pixels / 4 && !decoding_check_memory(reader->decoding, INT64_MAX, reader->problem))
        return false;
    *reduction = (int)ceil(sqrt((double)pixels * 4 / (double)room));
    return true;
}

static int divide_up(int length, int by)
{
    return (length + by - 1) / by;
}

static bool read_picture(struct webp_reader *reader, bool mapped)
{
    struct decoding *decoding = reader->decoding;
    const int width = (int)WebPDemuxGetI(reader->demuxer, WEBP_FF_CANVAS_WIDTH);
    const int height = (int)WebPDemuxGetI(reader->demuxer, WEBP_FF_CANVAS_HEIGHT);
    const WebPData exif = find_chunk(reader->demuxer, "EXIF");
    const WebPData icc = find_chunk(reader->demuxer, "ICCP");
    if (!decoding_declare(decoding, width, height, exif_orientation(exif.bytes, exif.size),
                          reader->problem))
        return false;
    if (!decoding->target)
        return true;

    const WebPIterator *frame = &reader->frame;
    if (!WebPDemuxGetFrame(reader->demuxer, 1, &reader->frame))
        return fail(reader, VP8_STATUS_BITSTREAM_ERROR);
    reader->fragment = (struct input){frame->fragment.bytes, frame->fragment.size, mapped};
    const VP8StatusCode status =
        WebPGetFeatures(frame->fragment.bytes, frame->fragment.size, &reader->config.input);
    if (status != VP8_STATUS_OK)
        return fail(reader, status);
    int reduction;
    if (!choose_reduction(reader, &reduction))
        return false;
    reader->width = divide_up(width, reduction);
    reader->height = divide_up(height, reduction);
    reader->left = frame->x_offset / reduction;
    reader->top = frame->y_offset / reduction;
    WebPDecoderOptions *options = &reader->config.options;
    options->use_scaling = reduction > 1;
    options->scaled_width = reader->columns = divide_up(frame->width, reduction);
    options->scaled_height = divide_up(frame->height, reduction);

    const bool opaque = !frame->has_alpha && frame->width == width && frame->height == height;
    const struct raster raster = {
        .layout = opaque ? PIXELS_OPAQUE : PIXELS_ALPHA,
        .colours = {.icc = icc.bytes, .icc_size = icc.size},
        .density = {{(double)reader->width / width, (double)reader->height / height}},
    };
    return decoding_start(decoding, &raster, reader->problem) &&
           read_frame(reader, options->scaled_height);
}

/* libwebp calls a huge size an error, and gives no size for a file that is cut short. */
static bool check_declared_size(struct decoding *decoding, const struct input *input,
                                struct problem *problem)
{
    int width, height;
    if (input->size >= 30 && memcmp(input->data + 12, "VP8X", 4) == 0) {
        width = (int)(little32(input->data + 23) >> 8) + 1;
        height = (int)(little32(input->data + 26) >> 8) + 1;
    } else if (!WebPGetInfo(input->data, input->size, &width, &height)) {
        return true;
    }
    return decoding_declare(decoding, width, height, 1, problem);
}

static bool decode(struct decoding *decoding, const struct input *input, struct problem *problem)
{
    if (!check_declared_size(decoding, input, problem))
        return false;
    if (little32(input->data + 4) > input->size - 8)
        return decoding_truncated(decoding, problem);
    struct webp_reader reader = {.decoding = decoding, .problem = problem};
    reader.demuxer = WebPDemux(&(WebPData){input->data, input->size});
    const bool ok = reader.demuxer && WebPInitDecoderConfig(&reader.config)
                        ? read_picture(&reader, input->mapped)
                        : decoding_damaged(decoding, "its chunks are not in order", problem);
    WebPDemuxReleaseIterator(&reader.frame);
    WebPDemuxDelete(reader.demuxer);
    return ok;
}

const struct decoder webp_decoder = {decode};
