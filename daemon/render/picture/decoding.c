#include "render/picture/decoding.h"

#include "base/clock.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_SIDE 1000000
#define MEBIBYTE (INT64_C(1) << 20)
/* The program, its libraries, the target and the scaler. */
#define MEMORY_BESIDE_DECODER (16 * MEBIBYTE)

bool decoding_truncated(const struct decoding *decoding, struct problem *problem)
{
    return problem_set(problem, PROBLEM_UNUSABLE,
                       "the %s file is truncated: it ends before the picture does. Send the whole "
                       "file (with curl, use --data-binary, not -d)",
                       decoding->name);
}

bool decoding_damaged(const struct decoding *decoding, const char *why, struct problem *problem)
{
    return problem_set(problem, PROBLEM_UNUSABLE,
                       "the %s file is damaged or truncated (%.300s). Save it again and send it "
                       "unchanged (with curl, use --data-binary, not -d)",
                       decoding->name, why);
}

static void place(struct decoding *decoding, double width, double height, int orientation)
{
    const bool transposed = orientation_transposes(orientation);
    decoding->info->width = (int)fmax(1, round(transposed ? height : width));
    decoding->info->height = (int)fmax(1, round(transposed ? width : height));
    if (decoding->target)
        decoding->place = placement_compute(width, height, orientation, decoding->options,
                                            decoding->target->width, decoding->target->height);
}

static uint8_t *target_pixel(const struct decoding *decoding, int x, int y)
{
    return decoding->target->pixels + (size_t)y * decoding->target->stride + (size_t)x * 4;
}

static void background_pixel(const struct decoding *decoding, uint8_t pixel[4])
{
    const uint8_t *rgb = decoding->options->background;
    memcpy(pixel, (uint8_t[]){rgb[2], rgb[1], rgb[0], 255}, 4);
}

static void fill_background(const struct decoding *decoding)
{
    const struct image *target = decoding->target;
    for (int x = 0; x < target->width; x++)
        background_pixel(decoding, target_pixel(decoding, x, 0));
    for (int y = 1; y < target->height; y++)
        memcpy(target_pixel(decoding, 0, y), target->pixels, (size_t)target->width * 4);
}

bool decoding_declare(struct decoding *decoding, int64_t width, int64_t height, int orientation,
                      struct problem *problem)
{
    const int64_t limit = decoding->context->limits.pixels;
    if (width < 1 || height < 1)
        return decoding_damaged(decoding, "it declares a picture with no pixels", problem);
    if (width > limit / height)
        return problem_set(problem, PROBLEM_TOO_LARGE,
                           "the %s picture is too large: %" PRId64 " x %" PRId64 " pixels, and "
                           "the limit is %g megapixels. Scale it down first",
                           decoding->name, width, height, (double)limit / 1e6);
    if (width > LONGEST_SIDE || height > LONGEST_SIDE)
        return problem_set(problem, PROBLEM_TOO_LARGE,
                           "the %s picture is too large: %" PRId64 " x %" PRId64 " pixels, and "
                           "the limit is %d a side. Scale it down first",
                           decoding->name, width, height, LONGEST_SIDE);
    decoding->width = (int)width;
    decoding->height = (int)height;
    place(decoding, (double)width, (double)height, orientation);
    return true;
}

bool decoding_declare_drawing(struct decoding *decoding, double width, double height,
                              struct problem *problem)
{
    if (!(width > 1e-6 && height > 1e-6))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "the %s drawing has no size. Give it a width and a height above zero",
                           decoding->name);
    if (width > 1e9 || height > 1e9)
        return problem_set(problem, PROBLEM_TOO_LARGE,
                           "the %s drawing is too large: %g x %g. Give it an ordinary page size",
                           decoding->name, width, height);
    place(decoding, width, height, 1);
    if (decoding->target)
        fill_background(decoding);
    return true;
}

int64_t decoding_memory(const struct decoding *decoding)
{
    const int64_t limit = decoding->context->limits.memory_bytes;
    return limit > 2 * MEMORY_BESIDE_DECODER ? limit - MEMORY_BESIDE_DECODER : limit / 2;
}

bool decoding_check_memory(const struct decoding *decoding, int64_t bytes, struct problem *problem)
{
    if (bytes <= decoding_memory(decoding))
        return true;
    return problem_set(problem, PROBLEM_TOO_LARGE,
                       "this %s picture of %d x %d pixels needs more memory to decode than the "
                       "%" PRId64 " MiB a render may use. Scale it down, or save it as a baseline "
                       "JPEG or a PNG, which need little at any size",
                       decoding->name, decoding->info->width, decoding->info->height,
                       decoding->context->limits.memory_bytes / MEBIBYTE);
}

static struct axis axis_of(const struct span *span, int pixels, double density, bool hard)
{
    const double length = density > 0 ? pixels * density : pixels;
    const double step = length / span->scaled;
    return (struct axis){(int)ceil(length - 1e-6), span->size, span->cut * step, step, hard};
}

static struct scaler_output output_of(const struct decoding *decoding, int channel)
{
    const struct placement *at = &decoding->place;
    const ptrdiff_t stride = (ptrdiff_t)decoding->target->stride;
    struct scaler_output output = {target_pixel(decoding, at->left, at->top) + channel,
                                   at->transposed ? stride : 4, at->transposed ? 4 : stride};
    if (at->across.reversed) {
        output.origin += (at->across.size - 1) * output.across;
        output.across = -output.across;
    }
    if (at->down.reversed) {
        output.origin += (at->down.size - 1) * output.down;
        output.down = -output.down;
    }
    return output;
}

static bool start_scaler(struct decoding *decoding, const struct raster *raster, int plane)
{
    const struct placement *at = &decoding->place;
    const bool hard = raster->two_colours || (fmod(at->across.scaled, decoding->width) == 0 &&
                                              fmod(at->down.scaled, decoding->height) == 0);
    const struct axis across =
        axis_of(&at->across, decoding->width, raster->density[plane].across, hard);
    const struct axis down =
        axis_of(&at->down, decoding->height, raster->density[plane].down, hard);
    const struct scaler_output output = output_of(decoding, plane);
    decoding->row_pixels = across.samples;
    decoding->rows_missing += down.samples;
    decoding->scalers[plane] = scaler_create(
        decoding->kernels, raster->layout == PIXELS_PLANES ? 1 : 4, &across, &down, &output);
    return decoding->scalers[plane] != NULL;
}

bool decoding_start(struct decoding *decoding, const struct raster *raster, struct problem *problem)
{
    const double started = clock_precise_ms();
    const bool planes = raster->layout == PIXELS_PLANES;
    const int64_t shown = (int64_t)decoding->place.width * decoding->place.height;
    decoding->layout = raster->layout;
    decoding->kernels = kernels_for(simd_choose(decoding->context->simd));
    /* The background is in sRGB, so transparent pixels must get there before they meet it. */
    decoding->convert_rows = raster->layout == PIXELS_ALPHA ||
                             (!planes && (int64_t)decoding->width * decoding->height <= shown);
    decoding->row = calloc((size_t)decoding->width, 4);
    bool ok =
        decoding->row && colour_transform_create(&raster->colours, raster->layout == PIXELS_CMYK,
                                                 decoding->kernels, &decoding->colours);
    for (int plane = 0; ok && plane < (planes ? 3 : 1); plane++)
        ok = start_scaler(decoding, raster, plane);
    if (shown < (int64_t)decoding->target->width * decoding->target->height)
        fill_background(decoding);
    decoding->scale_ms += clock_precise_ms() - started;
    return ok || problem_no_memory(problem);
}

void decoding_put_row(struct decoding *decoding, uint8_t *pixels)
{
    const double started = clock_precise_ms();
    if (decoding->colours && decoding->convert_rows)
        colour_transform_apply(decoding->colours, pixels, decoding->row_pixels);
    if (decoding->layout == PIXELS_ALPHA) {
        uint8_t background[4];
        background_pixel(decoding, background);
        decoding->kernels->flatten(background, pixels, (size_t)decoding->row_pixels);
    }
    scaler_push(decoding->scalers[0], pixels);
    decoding->rows_missing--;
    decoding->scale_ms += clock_precise_ms() - started;
}

void decoding_put_plane_rows(struct decoding *decoding, int plane, uint8_t *const *rows, int count)
{
    const double started = clock_precise_ms();
    for (int y = 0; y < count; y++)
        scaler_lend(decoding->scalers[plane], rows[y]);
    decoding->rows_missing -= count;
    decoding->scale_ms += clock_precise_ms() - started;
}

static void convert_scaled(struct decoding *decoding)
{
    const double started = clock_precise_ms();
    const struct placement *at = &decoding->place;
    for (int y = 0; y < at->height; y++) {
        uint8_t *row = target_pixel(decoding, at->left, at->top + y);
        if (decoding->layout == PIXELS_PLANES)
            decoding->kernels->convert_ycc(row, (size_t)at->width);
        if (decoding->colours && !decoding->convert_rows)
            colour_transform_apply(decoding->colours, row, at->width);
    }
    decoding->scale_ms += clock_precise_ms() - started;
}

bool decoding_run(struct decoding *decoding,
                  bool (*decode)(struct decoding *, const struct input *, struct problem *),
                  const struct input *input, struct problem *problem)
{
    const double started = clock_precise_ms();
    const bool ok = decode(decoding, input, problem) &&
                    (decoding->rows_missing <= 0 || decoding_truncated(decoding, problem));
    if (ok && decoding->scalers[0])
        convert_scaled(decoding);
    for (int plane = 0; plane < 3; plane++)
        scaler_free(decoding->scalers[plane]);
    colour_transform_free(decoding->colours);
    free(decoding->row);
    decoding->context->timings.scale_ms += decoding->scale_ms;
    decoding->context->timings.decode_ms += clock_precise_ms() - started - decoding->scale_ms;
    return ok;
}
