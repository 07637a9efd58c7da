/* HEIC and AVIF, through libheif, which decodes only whole pictures. */
#include "render/picture/bytes.h"
#include "render/picture/decoder.h"
#include "render/picture/exif.h"

#include <libheif/heif.h>
#include <stdlib.h>
#include <string.h>

/* The decoded planes, and libheif's turned or converted copy of them. */
#define BYTES_A_SAMPLE 7

struct heif_file {
    struct canvas *canvas;
    const struct input *input;
    struct problem *problem;
    struct heif_context *context;
    struct heif_image_handle *handle;
    struct heif_image *image;
    void *icc;
};

static bool check(const struct heif_file *file, struct heif_error error)
{
    const struct canvas *canvas = file->canvas;
    const bool avif = strcmp(canvas->info->format, "avif") == 0;
    if (error.code == heif_error_Ok)
        return true;
    if (error.subcode == heif_suberror_Security_limit_exceeded)
        return problem_set(file->problem, PROBLEM_TOO_LARGE,
                           "the %s picture is too large (%.300s). Scale it down first",
                           canvas->name, error.message);
    if (error.code == heif_error_Memory_allocation_error)
        return canvas_check_memory(canvas, INT64_MAX, file->problem);
    if (file->handle &&
        !heif_have_decoder_for_format(avif ? heif_compression_AV1 : heif_compression_HEVC))
        return problem_set(file->problem, PROBLEM_UNSUPPORTED,
                           "%s is not available on this sign. Install the Debian package "
                           "libheif-plugin-%s, or send JPEG or PNG",
                           canvas->name, avif ? "dav1d" : "libde265");
    if (error.code == heif_error_Unsupported_feature ||
        error.code == heif_error_Unsupported_filetype)
        return problem_set(file->problem, PROBLEM_UNSUPPORTED,
                           "this kind of %s is not supported (%.300s). Save it as JPEG or PNG",
                           canvas->name, error.message);
    return canvas_damaged(canvas, error.message, file->problem);
}

/* Whether the boxes that hold the picture end within the file. Anything may follow them. */
static bool is_whole(const struct input *input)
{
    bool has_meta = false;
    for (size_t at = 0; input->size - at >= 8;) {
        const uint8_t *box = input->data + at;
        uint64_t size = big32(box);
        if (size == 1 && input->size - at >= 16)
            size = (uint64_t)big32(box + 8) << 32 | big32(box + 12);
        if (size > input->size - at)
            return has_meta && memcmp(box + 4, "mdat", 4) != 0;
        has_meta |= memcmp(box + 4, "meta", 4) == 0 || memcmp(box + 4, "moov", 4) == 0;
        if (size < 8)
            return true;
        at += (size_t)size;
    }
    return has_meta;
}

/* libheif applies the container's own turn, which EXIF then only repeats. */
static int orientation_of(const struct heif_file *file)
{
    const struct input *input = file->input;
    heif_item_id id;
    if (heif_image_handle_get_list_of_metadata_block_IDs(file->handle, "Exif", &id, 1) < 1 ||
        memmem(input->data, input->size, "\0\0\0\x09irot", 8) ||
        memmem(input->data, input->size, "\0\0\0\x09imir", 8))
        return 1;
    const size_t size = heif_image_handle_get_metadata_size(file->handle, id);
    uint8_t *block = size > 4 ? malloc(size) : NULL;
    int orientation = 1;
    if (block && heif_image_handle_get_metadata(file->handle, id, block).code == heif_error_Ok &&
        big32(block) < size - 4)
        orientation = exif_orientation(block + 4 + big32(block), size - 4 - big32(block));
    free(block);
    return orientation;
}

static struct colour_space colours_of(struct heif_file *file)
{
    struct colour_space space = {0};
    const size_t size = heif_image_handle_get_raw_color_profile_size(file->handle);
    file->icc = size ? malloc(size) : NULL;
    if (file->icc &&
        heif_image_handle_get_raw_color_profile(file->handle, file->icc).code == heif_error_Ok) {
        space.icc = file->icc;
        space.icc_size = size;
    }
    struct heif_color_profile_nclx *nclx = NULL;
    if (heif_image_handle_get_nclx_color_profile(file->handle, &nclx).code == heif_error_Ok ||
        heif_image_get_nclx_color_profile(file->image, &nclx).code == heif_error_Ok) {
        space.primaries = (int)nclx->color_primaries;
        space.transfer = (int)nclx->transfer_characteristics;
        heif_nclx_color_profile_free(nclx);
    }
    return space;
}

static bool decode_image(struct heif_file *file, bool alpha)
{
    struct heif_decoding_options *options = heif_decoding_options_alloc();
    if (!options)
        return problem_no_memory(file->problem);
    options->convert_hdr_to_8bit = true;
    const struct heif_error error = heif_decode_image(
        file->handle, &file->image, heif_colorspace_RGB,
        alpha ? heif_chroma_interleaved_RGBA : heif_chroma_interleaved_RGB, options);
    heif_decoding_options_free(options);
    return check(file, error);
}

static void unpack_row(const uint8_t *in, int width, bool alpha, bool premultiplied, uint8_t *out)
{
    for (int x = 0; x < width; x++, in += alpha ? 4 : 3, out += 4) {
        out[0] = in[2];
        out[1] = in[1];
        out[2] = in[0];
        out[3] = alpha ? in[3] : 255;
        for (int c = 0; premultiplied && c < 3; c++)
            out[c] = (uint8_t)(out[c] >= out[3] ? 255 : (out[c] * 255 + out[3] / 2) / out[3]);
    }
}

static bool read_picture(struct heif_file *file)
{
    struct canvas *canvas = file->canvas;
    const struct input *input = file->input;
    if (!check(file, heif_context_read_from_memory_without_copy(file->context, input->data,
                                                                input->size, NULL)) ||
        !check(file, heif_context_get_primary_image_handle(file->context, &file->handle)))
        return false;
    int width = heif_image_handle_get_width(file->handle);
    int height = heif_image_handle_get_height(file->handle);
    const int orientation = orientation_of(file);
    if (!canvas_declare(canvas, width, height, orientation, file->problem))
        return false;
    if (!canvas->target)
        return true;

    const bool alpha = heif_image_handle_has_alpha_channel(file->handle);
    const int depth = heif_image_handle_get_luma_bits_per_pixel(file->handle) > 8 ? 2 : 1;
    if (!canvas_check_memory(canvas, (int64_t)width * height * depth * (BYTES_A_SAMPLE + 2 * alpha),
                             file->problem) ||
        !decode_image(file, alpha))
        return false;
    /* The coded picture may differ from what the header declared. */
    int stride;
    const uint8_t *pixels =
        heif_image_get_plane_readonly(file->image, heif_channel_interleaved, &stride);
    if (!pixels)
        return canvas_damaged(canvas, "it holds no pixels", file->problem);
    width = heif_image_get_width(file->image, heif_channel_interleaved);
    height = heif_image_get_height(file->image, heif_channel_interleaved);
    const struct raster raster = {.layout = alpha ? PIXELS_ALPHA : PIXELS_OPAQUE,
                                  .colours = colours_of(file)};
    if (!canvas_declare(canvas, width, height, orientation, file->problem) ||
        !canvas_start(canvas, &raster, file->problem))
        return false;
    const bool premultiplied = alpha && heif_image_handle_is_premultiplied_alpha(file->handle);
    for (int y = 0; y < height; y++, pixels += stride) {
        unpack_row(pixels, width, alpha, premultiplied, canvas->row);
        canvas_put_row(canvas, canvas->row);
    }
    return true;
}

static bool decode(struct canvas *canvas, const struct input *input, struct problem *problem)
{
    if (!is_whole(input))
        return canvas_truncated(canvas, problem);
    static bool plugins_loaded;
    if (!plugins_loaded)
        heif_init(NULL);
    plugins_loaded = true;

    struct heif_file file = {
        .canvas = canvas, .input = input, .problem = problem, .context = heif_context_alloc()};
    if (!file.context)
        return problem_no_memory(problem);
    const bool ok = read_picture(&file);
    free(file.icc);
    heif_image_release(file.image);
    heif_image_handle_release(file.handle);
    heif_context_free(file.context);
    return ok;
}

const struct decoder heif_decoder = {decode};
