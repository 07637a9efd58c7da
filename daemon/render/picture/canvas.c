#include "render/picture/canvas.h"

#include "base/clock.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_SIDE 1000000
#define MEBIBYTE (INT64_C(1) << 20)
/* The program, its libraries, the target and the scaler. */
#define MEMORY_BESIDE_DECODER (16 * MEBIBYTE)

bool canvas_truncated(const struct canvas *canvas, struct problem *problem)
{
    return problem_set(problem, PROBLEM_UNUSABLE,
                       "the %s file is truncated: it ends before the picture does. Send the whole "
                       "file (with curl, use --data-binary, not -d)",
                       canvas->name);
}

bool canvas_damaged(const struct canvas *canvas, const char *why, struct problem *problem)
{
    return problem_set(problem, PROBLEM_UNUSABLE,
                       "the %s file is damaged or truncated (%.300s). Save it again and send it "
                       "unchanged (with curl, use --data-binary, not -d)",
                       canvas->name, why);
}

static void place(struct canvas *canvas, double width, double height, int orientation)
{
    const bool transposed = orientation_transposes(orientation);
    canvas->info->width = (int)fmax(1, round(transposed ? height : width));
    canvas->info->height = (int)fmax(1, round(transposed ? width : height));
    if (canvas->target)
        canvas->place = placement_compute(width, height, orientation, canvas->options,
                                          canvas->target->width, canvas->target->height);
}

static uint8_t *target_pixel(const struct canvas *canvas, int x, int y)
{
    return canvas->target->pixels + (size_t)y * canvas->target->stride + (size_t)x * 4;
}

static void background_pixel(const struct canvas *canvas, uint8_t pixel[4])
{
    const uint8_t *rgb = canvas->options->background;
    memcpy(pixel, (uint8_t[]){rgb[2], rgb[1], rgb[0], 255}, 4);
}

static void fill_background(const struct canvas *canvas)
{
    const struct image *target = canvas->target;
    for (int x = 0; x < target->width; x++)
        background_pixel(canvas, target_pixel(canvas, x, 0));
    for (int y = 1; y < target->height; y++)
        memcpy(target_pixel(canvas, 0, y), target->pixels, (size_t)target->width * 4);
}

bool canvas_declare(struct canvas *canvas, int64_t width, int64_t height, int orientation,
                    struct problem *problem)
{
    const int64_t limit = canvas->context->limits.pixels;
    if (width < 1 || height < 1)
        return canvas_damaged(canvas, "it declares a picture with no pixels", problem);
    if (width > limit / height)
        return problem_set(problem, PROBLEM_TOO_LARGE,
                           "the %s picture is too large: %" PRId64 " x %" PRId64 " pixels, and "
                           "the limit is %g megapixels. Scale it down first",
                           canvas->name, width, height, (double)limit / 1e6);
    if (width > LONGEST_SIDE || height > LONGEST_SIDE)
        return problem_set(problem, PROBLEM_TOO_LARGE,
                           "the %s picture is too large: %" PRId64 " x %" PRId64 " pixels, and "
                           "the limit is %d a side. Scale it down first",
                           canvas->name, width, height, LONGEST_SIDE);
    canvas->width = (int)width;
    canvas->height = (int)height;
    place(canvas, (double)width, (double)height, orientation);
    return true;
}

bool canvas_declare_drawing(struct canvas *canvas, double width, double height,
                            struct problem *problem)
{
    if (!(width > 1e-6 && height > 1e-6))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "the %s drawing has no size. Give it a width and a height above zero",
                           canvas->name);
    if (width > 1e9 || height > 1e9)
        return problem_set(problem, PROBLEM_TOO_LARGE,
                           "the %s drawing is too large: %g x %g. Give it an ordinary page size",
                           canvas->name, width, height);
    place(canvas, width, height, 1);
    if (canvas->target)
        fill_background(canvas);
    return true;
}

int64_t canvas_memory(const struct canvas *canvas)
{
    const int64_t limit = canvas->context->limits.memory_bytes;
    return limit > 2 * MEMORY_BESIDE_DECODER ? limit - MEMORY_BESIDE_DECODER : limit / 2;
}

bool canvas_check_memory(const struct canvas *canvas, int64_t bytes, struct problem *problem)
{
    if (bytes <= canvas_memory(canvas))
        return true;
    return problem_set(problem, PROBLEM_TOO_LARGE,
                       "this %s picture of %d x %d pixels needs more memory to decode than the "
                       "%" PRId64 " MiB a render may use. Scale it down, or save it as a baseline "
                       "JPEG or a PNG, which need little at any size",
                       canvas->name, canvas->info->width, canvas->info->height,
                       canvas->context->limits.memory_bytes / MEBIBYTE);
}

static struct axis axis_of(const struct span *span, int pixels, double density, bool hard)
{
    const double length = density > 0 ? pixels * density : pixels;
    const double step = length / span->scaled;
    return (struct axis){(int)ceil(length - 1e-6), span->size, span->cut * step, step, hard};
}

static struct scaler_output output_of(const struct canvas *canvas, int channel)
{
    const struct placement *at = &canvas->place;
    const ptrdiff_t stride = (ptrdiff_t)canvas->target->stride;
    struct scaler_output output = {target_pixel(canvas, at->left, at->top) + channel,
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

static bool start_scaler(struct canvas *canvas, const struct raster *raster, int plane)
{
    const struct placement *at = &canvas->place;
    const bool hard = raster->two_colours || (fmod(at->across.scaled, canvas->width) == 0 &&
                                              fmod(at->down.scaled, canvas->height) == 0);
    const struct axis across =
        axis_of(&at->across, canvas->width, raster->density[plane].across, hard);
    const struct axis down = axis_of(&at->down, canvas->height, raster->density[plane].down, hard);
    const struct scaler_output output = output_of(canvas, plane);
    canvas->row_pixels = across.samples;
    canvas->rows_missing += down.samples;
    canvas->scalers[plane] = scaler_create(canvas->kernels, raster->layout == PIXELS_PLANES ? 1 : 4,
                                           &across, &down, &output);
    return canvas->scalers[plane] != NULL;
}

bool canvas_start(struct canvas *canvas, const struct raster *raster, struct problem *problem)
{
    const double started = clock_precise_ms();
    const bool planes = raster->layout == PIXELS_PLANES;
    const int64_t shown = (int64_t)canvas->place.width * canvas->place.height;
    canvas->layout = raster->layout;
    canvas->kernels = kernels_for(simd_choose(canvas->context->simd));
    /* The background is in sRGB, so transparent pixels must get there before they meet it. */
    canvas->convert_rows = raster->layout == PIXELS_ALPHA ||
                           (!planes && (int64_t)canvas->width * canvas->height <= shown);
    canvas->row = calloc((size_t)canvas->width, 4);
    bool ok =
        canvas->row && colour_transform_create(&raster->colours, raster->layout == PIXELS_CMYK,
                                               canvas->kernels, &canvas->colours);
    for (int plane = 0; ok && plane < (planes ? 3 : 1); plane++)
        ok = start_scaler(canvas, raster, plane);
    if (shown < (int64_t)canvas->target->width * canvas->target->height)
        fill_background(canvas);
    canvas->scale_ms += clock_precise_ms() - started;
    return ok || problem_no_memory(problem);
}

void canvas_put_row(struct canvas *canvas, uint8_t *pixels)
{
    const double started = clock_precise_ms();
    if (canvas->colours && canvas->convert_rows)
        colour_transform_apply(canvas->colours, pixels, canvas->row_pixels);
    if (canvas->layout == PIXELS_ALPHA) {
        uint8_t background[4];
        background_pixel(canvas, background);
        canvas->kernels->flatten(background, pixels, (size_t)canvas->row_pixels);
    }
    scaler_push(canvas->scalers[0], pixels);
    canvas->rows_missing--;
    canvas->scale_ms += clock_precise_ms() - started;
}

void canvas_put_plane_rows(struct canvas *canvas, int plane, uint8_t *const *rows, int count)
{
    const double started = clock_precise_ms();
    for (int y = 0; y < count; y++)
        scaler_lend(canvas->scalers[plane], rows[y]);
    canvas->rows_missing -= count;
    canvas->scale_ms += clock_precise_ms() - started;
}

static void convert_scaled(struct canvas *canvas)
{
    const double started = clock_precise_ms();
    const struct placement *at = &canvas->place;
    for (int y = 0; y < at->height; y++) {
        uint8_t *row = target_pixel(canvas, at->left, at->top + y);
        if (canvas->layout == PIXELS_PLANES)
            canvas->kernels->convert_ycc(row, (size_t)at->width);
        if (canvas->colours && !canvas->convert_rows)
            colour_transform_apply(canvas->colours, row, at->width);
    }
    canvas->scale_ms += clock_precise_ms() - started;
}

bool canvas_run(struct canvas *canvas,
                bool (*decode)(struct canvas *, const struct input *, struct problem *),
                const struct input *input, struct problem *problem)
{
    const double started = clock_precise_ms();
    const bool ok = decode(canvas, input, problem) &&
                    (canvas->rows_missing <= 0 || canvas_truncated(canvas, problem));
    if (ok && canvas->scalers[0])
        convert_scaled(canvas);
    for (int plane = 0; plane < 3; plane++)
        scaler_free(canvas->scalers[plane]);
    colour_transform_free(canvas->colours);
    free(canvas->row);
    canvas->context->timings.scale_ms += canvas->scale_ms;
    canvas->context->timings.decode_ms += clock_precise_ms() - started - canvas->scale_ms;
    return ok;
}
