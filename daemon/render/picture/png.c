/*
 * PNG, through libpng. An interlaced file is read by seven readers at once, one for each pass, so
 * that it streams like any other: twice the inflating, and no copy of the picture.
 */
#include "render/picture/bytes.h"
#include "render/picture/decoder.h"
#include "render/picture/exif.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

#define SIGNATURE_SIZE 8
#define CHUNK_FRAME 12 /* length, name and checksum */
#define LARGEST_PROFILE (16 << 20)

struct png_file;

struct pass_reader {
    struct png_file *file;
    png_structp png;
    png_infop info;
    size_t position, released;
};

struct png_file {
    struct decoding *decoding;
    const struct input *input;
    struct problem *problem;
    jmp_buf escape;
    struct pass_reader passes[PNG_INTERLACE_ADAM7_PASSES];
    uint8_t *pass_row;
    int orientation;
    bool cut_short;             /* within a chunk, perhaps of a later frame */
    const uint8_t *code_points; /* the cICP chunk */
};

static void on_error(png_structp png, png_const_charp message)
{
    struct png_file *file = png_get_error_ptr(png);
    decoding_damaged(file->decoding, message, file->problem);
    longjmp(file->escape, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static void on_read(png_structp png, png_bytep out, size_t size)
{
    struct pass_reader *reader = png_get_io_ptr(png);
    struct png_file *file = reader->file;
    if (size > file->input->size - reader->position) {
        decoding_truncated(file->decoding, file->problem);
        longjmp(file->escape, 1);
    }
    memcpy(out, file->input->data + reader->position, size);
    reader->position += size;
    input_release(file->input, &reader->released, reader->position);
}

/* Finds what libpng would give too late (eXIf may follow the pixels) or not at all. */
static void survey_chunks(struct png_file *file)
{
    const struct input *input = file->input;
    size_t released = 0;
    for (size_t at = SIGNATURE_SIZE; at + CHUNK_FRAME <= input->size;) {
        const uint8_t *name = input->data + at + 4, *content = name + 4;
        const size_t size = big32(input->data + at);
        file->cut_short = size > input->size - at - CHUNK_FRAME;
        if (file->cut_short || memcmp(name, "IEND", 4) == 0)
            return;
        if (memcmp(name, "eXIf", 4) == 0)
            file->orientation = exif_orientation(content, size);
        else if (memcmp(name, "cICP", 4) == 0 && size == 4)
            file->code_points = content;
        at += size + CHUNK_FRAME;
        input_release(input, &released, at);
    }
}

static bool open_reader(struct png_file *file, struct pass_reader *reader)
{
    static const png_byte wanted[] = "iCCP\0sRGB\0gAMA\0cHRM";
    reader->file = file;
    reader->png = png_create_read_struct(PNG_LIBPNG_VER_STRING, file, on_error, on_warning);
    reader->info = png_create_info_struct(reader->png);
    if (!reader->info)
        return problem_no_memory(file->problem);
    png_set_read_fn(reader->png, reader, on_read);
    png_set_user_limits(reader->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_chunk_malloc_max(reader->png, LARGEST_PROFILE);
    png_set_keep_unknown_chunks(reader->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_keep_unknown_chunks(reader->png, PNG_HANDLE_CHUNK_AS_DEFAULT, wanted, 4);
    png_read_info(reader->png, reader->info);
    return true;
}

static void ask_for_bgra(const struct pass_reader *reader)
{
    png_set_expand(reader->png);
    png_set_scale_16(reader->png);
    png_set_gray_to_rgb(reader->png);
    png_set_bgr(reader->png);
    png_set_filler(reader->png, 0xff, PNG_FILLER_AFTER);
    png_read_update_info(reader->png, reader->info);
}

static struct colour_space colours_of(const struct png_file *file)
{
    png_structp png = file->passes[0].png;
    png_infop info = file->passes[0].info;
    struct colour_space space = {0};
    png_charp name;
    png_bytep icc;
    png_uint_32 icc_size;
    int compression;
    double gamma, *xy = space.chromaticities;
    if (png_get_iCCP(png, info, &name, &compression, &icc, &icc_size)) {
        space.icc = icc;
        space.icc_size = icc_size;
    } else if (file->code_points) {
        space.primaries = file->code_points[0];
        space.transfer = file->code_points[1];
    } else if (!png_get_valid(png, info, PNG_INFO_sRGB) && png_get_gAMA(png, info, &gamma) &&
               gamma > 0) {
        space.gamma = 1 / gamma;
        png_get_cHRM(png, info, xy, xy + 1, xy + 2, xy + 3, xy + 4, xy + 5, xy + 6, xy + 7);
    }
    return space;
}

static bool read_interlaced(struct png_file *file, int width, int height)
{
    file->pass_row = calloc((size_t)width, 4);
    if (!file->pass_row)
        return problem_no_memory(file->problem);
    int rows_before = 0;
    for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++) {
        struct pass_reader *reader = &file->passes[pass];
        if (pass > 0) {
            if (!open_reader(file, reader))
                return false;
            ask_for_bgra(reader);
        }
        for (int y = 0; y < rows_before; y++)
            png_read_row(reader->png, NULL, NULL);
        if (PNG_PASS_COLS(width, pass) > 0)
            rows_before += PNG_PASS_ROWS(height, pass);
    }
    uint8_t *row = file->decoding->row;
    for (int y = 0; y < height; y++) {
        for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++) {
            const int columns = PNG_PASS_COLS(width, pass);
            if (columns == 0 || !PNG_ROW_IN_INTERLACE_PASS(y, pass))
                continue;
            png_read_row(file->passes[pass].png, file->pass_row, NULL);
            for (int x = 0; x < columns; x++)
                memcpy(row + 4 * PNG_COL_FROM_PASS_COL(x, pass), file->pass_row + 4 * x, 4);
        }
        decoding_put_row(file->decoding, row);
    }
    return true;
}

static bool read_picture(struct png_file *file)
{
    struct decoding *decoding = file->decoding;
    struct pass_reader *reader = &file->passes[0];
    /* Before libpng sees the rest, so that a huge size is named as such whatever follows it. */
    const uint8_t *header = file->input->data + SIGNATURE_SIZE + 4;
    if (file->input->size >= SIGNATURE_SIZE + 16 && memcmp(header, "CgBI", 4) == 0)
        return problem_set(file->problem, PROBLEM_UNSUPPORTED,
                           "this PNG is in Apple's private CgBI form, taken from an iOS app. Save "
                           "it as an ordinary PNG");
    if (file->input->size >= SIGNATURE_SIZE + 16 && memcmp(header, "IHDR", 4) == 0 &&
        !decoding_declare(decoding, big32(header + 4), big32(header + 8), file->orientation,
                          file->problem))
        return false;
    if (!open_reader(file, reader))
        return false;
    if (decoding->info->width == 0)
        return decoding_damaged(decoding, "it does not start with its header", file->problem);
    if (file->cut_short)
        return decoding_truncated(decoding, file->problem);
    if (!decoding->target)
        return true;

    png_structp png = reader->png;
    png_infop info = reader->info;
    const bool alpha = (png_get_color_type(png, info) & PNG_COLOR_MASK_ALPHA) ||
                       png_get_valid(png, info, PNG_INFO_tRNS);
    const struct raster raster = {.layout = alpha ? PIXELS_ALPHA : PIXELS_OPAQUE,
                                  .colours = colours_of(file),
                                  .two_colours = png_get_bit_depth(png, info) == 1};
    if (!decoding_start(decoding, &raster, file->problem))
        return false;
    ask_for_bgra(reader);
    const int height = (int)png_get_image_height(png, info);
    if (png_get_interlace_type(png, info) != PNG_INTERLACE_NONE)
        return read_interlaced(file, (int)png_get_image_width(png, info), height);
    for (int y = 0; y < height; y++) {
        png_read_row(png, decoding->row, NULL);
        decoding_put_row(decoding, decoding->row);
    }
    return true;
}

static bool read_guarded(struct png_file *file)
{
    if (setjmp(file->escape)) /* NOLINT(cert-err52-cpp): libpng's only way out */
        return false;
    return read_picture(file);
}

static bool decode(struct decoding *decoding, const struct input *input, struct problem *problem)
{
    struct png_file file = {
        .decoding = decoding, .input = input, .problem = problem, .orientation = 1};
    survey_chunks(&file);
    const bool ok = read_guarded(&file);
    for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++)
        png_destroy_read_struct(&file.passes[pass].png, &file.passes[pass].info, NULL);
    free(file.pass_row);
    return ok;
}

const struct decoder png_decoder = {decode};
