/* JPEG, through libjpeg-turbo. */
#include "render/picture/bytes.h"
#include "render/picture/decoder.h"
#include "render/picture/exif.h"
#include "render/picture/jpeg_packing.h"

#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

#define MOST_SCANS 100 /* encoders write about ten, and each one is a pass over the picture */
#define MOST_STRAY_BYTES 32
/*
 * libjpeg's own scaling averages within blocks, which turns fine stripes into moire. It goes only
 * so far that this many samples remain for each target pixel, where the moire is too faint to see.
 */
#define OVERSAMPLING 16

struct jpeg_reader {
    struct jpeg_packing packing; /* first, so that client_data points at it too */
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_source_mgr source;
    struct jpeg_progress_mgr progress;
    jmp_buf escape;
    struct decoding *decoding;
    const struct input *input;
    struct problem *problem;
    size_t released;
    bool ran_out;
    int orientation; /* 0 until an EXIF block is seen */
    JOCTET *icc;
};

static size_t position_of(const struct jpeg_reader *reader)
{
    return reader->input->size - (reader->ran_out ? 0 : reader->source.bytes_in_buffer);
}

static bool explain(struct jpeg_reader *reader)
{
    const struct jpeg_decompress_struct *jpeg = &reader->jpeg;
    char message[JMSG_LENGTH_MAX];
    if (reader->ran_out)
        return decoding_truncated(reader->decoding, reader->problem);
    switch (reader->errors.msg_code) {
    case JERR_IMAGE_TOO_BIG:
        return decoding_declare(reader->decoding, jpeg->image_width, jpeg->image_height, 1,
                                reader->problem) &&
               problem_set(reader->problem, PROBLEM_TOO_LARGE,
                           "the JPEG picture is too large: the limit is %ld pixels a side. Scale "
                           "it down first",
                           JPEG_MAX_DIMENSION);
    case JERR_OUT_OF_MEMORY:
        return decoding_check_memory(reader->decoding, INT64_MAX, reader->problem);
    case JERR_BAD_PRECISION:
    case JERR_SOF_UNSUPPORTED:
        return problem_set(reader->problem, PROBLEM_UNSUPPORTED,
                           "12-bit, lossless and hierarchical JPEG are not supported. Save the "
                           "picture as an ordinary 8-bit JPEG or a PNG");
    default:
        reader->errors.format_message((j_common_ptr)&reader->jpeg, message);
        return decoding_damaged(reader->decoding, message, reader->problem);
    }
}

static void on_error(j_common_ptr jpeg)
{
    struct jpeg_reader *reader = jpeg->client_data;
    explain(reader);
    longjmp(reader->escape, 1);
}

/* Cameras pad a scan with a few or with equal bytes. Anything more is a scan that lost its step. */
static bool is_unread_picture(const struct jpeg_reader *reader, size_t count)
{
    const size_t marker = position_of(reader) - 2;
    if (!reader->jpeg.input_scan_number || count <= MOST_STRAY_BYTES || count > marker)
        return false;
    const uint8_t *tail = reader->input->data + marker - MOST_STRAY_BYTES / 2;
    return memcmp(tail, tail + 1, MOST_STRAY_BYTES / 2 - 1) != 0;
}

/* libjpeg only warns of missing or garbled picture data, and paints what is missing grey. */
static void on_message(j_common_ptr jpeg, int level)
{
    const int code = jpeg->err->msg_code;
    if (level >= 0)
        return;
    if (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC ||
        code == JWRN_ARITH_BAD_CODE ||
        (code == JWRN_EXTRANEOUS_DATA &&
         is_unread_picture(jpeg->client_data, (size_t)jpeg->err->msg_parm.i[0])))
        on_error(jpeg);
}

static void on_progress(j_common_ptr jpeg)
{
    struct jpeg_reader *reader = jpeg->client_data;
    input_release(reader->input, &reader->released, position_of(reader));
    if (reader->jpeg.input_scan_number > MOST_SCANS) {
        decoding_damaged(reader->decoding, "it has far more scans than any encoder writes",
                         reader->problem);
        longjmp(reader->escape, 1);
    }
}

static void do_nothing(j_decompress_ptr jpeg)
{
    (void)jpeg;
}

/* Supplies the end marker that some cameras leave out; is_complete judges the result. */
static boolean on_input_end(j_decompress_ptr jpeg)
{
    static const JOCTET end_marker[] = {0xff, JPEG_EOI};
    struct jpeg_reader *reader = jpeg->client_data;
    const bool again = reader->ran_out;
    reader->ran_out = true;
    if (again)
        on_error((j_common_ptr)jpeg);
    jpeg->src->next_input_byte = end_marker;
    jpeg->src->bytes_in_buffer = sizeof end_marker;
    return TRUE;
}

static const uint8_t *take(j_decompress_ptr jpeg, size_t count)
{
    if (count > jpeg->src->bytes_in_buffer) {
        ((struct jpeg_reader *)jpeg->client_data)->ran_out = true;
        on_error((j_common_ptr)jpeg);
    }
    jpeg->src->next_input_byte += count;
    jpeg->src->bytes_in_buffer -= count;
    return jpeg->src->next_input_byte - count;
}

static void skip_input(j_decompress_ptr jpeg, long count)
{
    if (count > 0)
        take(jpeg, (size_t)count);
}

/* Read in place: phones put megabytes of XMP under the same marker. */
static boolean on_app1(j_decompress_ptr jpeg)
{
    struct jpeg_reader *reader = jpeg->client_data;
    const size_t length = big16(take(jpeg, 2)), size = length > 2 ? length - 2 : 0;
    const uint8_t *data = take(jpeg, size);
    if (!reader->orientation && size > 6 && memcmp(data, "Exif", 5) == 0)
        reader->orientation = exif_orientation(data, size);
    return TRUE;
}

static bool is_complete(const struct jpeg_reader *reader)
{
    const struct jpeg_decompress_struct *jpeg = &reader->jpeg;
    /* Arithmetic decoding reads on past the end of its data without a warning. */
    if (reader->ran_out && jpeg->arith_code)
        return false;
    for (int c = 0; c < jpeg->num_components; c++) {
        if (!jpeg->comp_info[c].quant_table)
            return false;
        for (int k = 0; reader->ran_out && jpeg->progressive_mode && k < DCTSIZE2; k++)
            if (jpeg->coef_bits[c][k] != 0)
                return false;
    }
    return true;
}

static void read_pixels(struct jpeg_reader *reader)
{
    struct jpeg_decompress_struct *jpeg = &reader->jpeg;
    uint8_t *row = reader->decoding->row;
    /* Adobe's files, which are nearly all, store the inverse of the ink. */
    const bool invert = jpeg->out_color_space == JCS_CMYK && !jpeg->saw_Adobe_marker;
    while (jpeg->output_scanline < jpeg->output_height) {
        jpeg_read_scanlines(jpeg, &row, 1);
        for (size_t i = 0; invert && i < (size_t)jpeg->output_width * 4; i++)
            row[i] ^= 0xff;
        decoding_put_row(reader->decoding, row);
    }
}

/* libjpeg decodes into a ring of bands, where the rows stay for as long as the scaler needs them.
 */
static void read_planes(struct jpeg_reader *reader)
{
    struct jpeg_decompress_struct *jpeg = &reader->jpeg;
    JSAMPARRAY rings[3], bands[3];
    int band_rows[3], ring_rows[3];
    for (int c = 0; c < 3; c++) {
        const jpeg_component_info *plane = &jpeg->comp_info[c];
        band_rows[c] = plane->v_samp_factor * plane->DCT_scaled_size;
        ring_rows[c] = ((SCALER_WINDOW - 1) / band_rows[c] + 2) * band_rows[c];
        rings[c] = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE,
                                           plane->downsampled_width + SCALER_SLACK,
                                           (JDIMENSION)ring_rows[c]);
    }
    for (int band = 0; jpeg->output_scanline < jpeg->output_height; band++) {
        for (int c = 0; c < 3; c++)
            bands[c] = rings[c] + band * band_rows[c] % ring_rows[c];
        jpeg_read_raw_data(jpeg, bands, MAX_SAMP_FACTOR * DCTSIZE);
        for (int c = 0; c < 3; c++) {
            const int left = (int)jpeg->comp_info[c].downsampled_height - band * band_rows[c];
            decoding_put_plane_rows(reader->decoding, c, bands[c],
                                    left < band_rows[c] ? left : band_rows[c]);
        }
    }
}

/*
 * A photograph that shrinks is scaled as it is stored, plane by plane. That spares enlarging its
 * chroma, and converts only the colours of the result.
 */
static struct raster choose_output(struct jpeg_reader *reader)
{
    struct jpeg_decompress_struct *jpeg = &reader->jpeg;
    const struct placement *place = &reader->decoding->place;
    const double reduction =
        fmin(jpeg->image_width / place->across.scaled, jpeg->image_height / place->down.scaled);
    const bool cmyk = jpeg->num_components == 4;
    while (jpeg->scale_denom < DCTSIZE && reduction >= 2 * jpeg->scale_denom * OVERSAMPLING)
        jpeg->scale_denom *= 2;
    jpeg->raw_data_out = jpeg->jpeg_color_space == JCS_YCbCr && reduction >= 2;
    if (!jpeg->raw_data_out)
        jpeg->out_color_space = cmyk ? JCS_CMYK : JCS_EXT_BGRA;
    jpeg_calc_output_dimensions(jpeg);

    struct raster raster = {.layout = cmyk ? PIXELS_CMYK : PIXELS_OPAQUE};
    raster.density[0].across = raster.density[0].down = 1.0 / jpeg->scale_denom;
    for (int c = 0; jpeg->raw_data_out && c < 3; c++) {
        const jpeg_component_info *plane = &jpeg->comp_info[c];
        const double scale = (double)plane->DCT_scaled_size / DCTSIZE;
        raster.layout = PIXELS_PLANES;
        raster.density[c].across = scale * plane->h_samp_factor / jpeg->max_h_samp_factor;
        raster.density[c].down = scale * plane->v_samp_factor / jpeg->max_v_samp_factor;
    }
    return raster;
}

static bool read_picture(struct jpeg_reader *reader)
{
    struct jpeg_decompress_struct *jpeg = &reader->jpeg;
    struct decoding *decoding = reader->decoding;
    jpeg_create_decompress(jpeg);
    jpeg->src = &reader->source;
    jpeg->progress = &reader->progress;
    jpeg_set_marker_processor(jpeg, JPEG_APP0 + 1, on_app1);
    jpeg_save_markers(jpeg, JPEG_APP0 + 2, 0xffff);
    jpeg_read_header(jpeg, TRUE);
    if (!decoding_declare(decoding, jpeg->image_width, jpeg->image_height,
                          reader->orientation ? reader->orientation : 1, reader->problem))
        return false;
    if (!decoding->target)
        return true;

    struct raster raster = choose_output(reader);
    unsigned icc_size = 0;
    if (jpeg_read_icc_profile(jpeg, &reader->icc, &icc_size))
        raster.colours = (struct colour_space){.icc = reader->icc, .icc_size = icc_size};
    jpeg_packing_start(&reader->packing, jpeg, decoding_memory(decoding));
    jpeg_start_decompress(jpeg);
    if (!decoding_start(decoding, &raster, reader->problem))
        return false;
    (jpeg->raw_data_out ? read_planes : read_pixels)(reader);
    if (!is_complete(reader))
        return decoding_truncated(decoding, reader->problem);
    jpeg_finish_decompress(jpeg);
    return true;
}

static bool read_guarded(struct jpeg_reader *reader)
{
    if (setjmp(reader->escape)) /* NOLINT(cert-err52-cpp): libjpeg's only way out */
        return false;
    return read_picture(reader);
}

static bool decode(struct decoding *decoding, const struct input *input, struct problem *problem)
{
    struct jpeg_reader reader = {
        .source = {input->data, input->size, do_nothing, on_input_end, skip_input,
                   jpeg_resync_to_restart, do_nothing},
        .progress = {.progress_monitor = on_progress},
        .decoding = decoding,
        .input = input,
        .problem = problem,
    };
    reader.jpeg.err = jpeg_std_error(&reader.errors);
    reader.jpeg.client_data = &reader;
    reader.errors.error_exit = on_error;
    reader.errors.emit_message = on_message;
    const bool ok = read_guarded(&reader);
    jpeg_packing_free(&reader.packing);
    jpeg_destroy_decompress(&reader.jpeg);
    free(reader.icc);
    return ok;
}

const struct decoder jpeg_decoder = {decode};
