#include "render/dither/adjust.h"

#include "render/dither/region.h"

/* Factors are applied in fixed point, so that every processor agrees. */
enum { ONE = 256 };

static int to_fixed(double factor)
{
    return (int)(factor * ONE + 0.5);
}

static void adjust_colours(const struct image *image, int brightness, int contrast, int saturation)
{
    uint8_t curve[256];
    for (int level = 0; level < 256; level++) {
        const int bright = clamp_level((level * brightness + ONE / 2) / ONE);
        curve[level] =
            (uint8_t)clamp_level(((bright - 128) * contrast + 128 * ONE + ONE / 2) / ONE);
    }
    for (int y = 0; y < image->height; y++) {
        uint8_t *pixel = pixel_at(image, 0, y);
        for (int x = 0; x < image->width; x++, pixel += 4) {
            const int grey = colour_luma(colour_load(pixel)) * (ONE - saturation) + ONE / 2;
            for (int c = 0; c < CHANNELS; c++)
                pixel[c] = curve[clamp_level((grey + pixel[c] * saturation) / ONE)];
        }
    }
}

/* A row's luma, with each end repeated. */
static void read_luma(const struct image *image, int y, uint8_t *luma)
{
    for (int x = 0; x < image->width; x++)
        luma[x + 1] = (uint8_t)colour_luma(colour_at(image, x, y));
    luma[0] = luma[1];
    luma[image->width + 1] = luma[image->width];
}

static int blur_across(const uint8_t *luma)
{
    return luma[0] + 2 * luma[1] + luma[2];
}

/* An unsharp mask of 3 x 3 on luma alone, so that edges get no coloured fringe. */
static bool sharpen(const struct image *image, int amount)
{
    const size_t length = (size_t)image->width + 2;
    uint8_t *rows = calloc(3, length);
    if (!rows)
        return false;
    read_luma(image, 0, rows);
    const uint8_t *above = rows, *here = rows;
    for (int y = 0; y < image->height; y++) {
        uint8_t *below = rows + (size_t)(y + 1) % 3 * length, *pixel = pixel_at(image, 0, y);
        read_luma(image, y + 1 < image->height ? y + 1 : y, below);
        for (int x = 0; x < image->width; x++, pixel += 4) {
            const int blurred =
                blur_across(above + x) + 2 * blur_across(here + x) + blur_across(below + x);
            const int change = (16 * here[x + 1] - blurred) * amount / (8 * ONE);
            for (int c = 0; c < CHANNELS; c++)
                pixel[c] = (uint8_t)clamp_level(pixel[c] + change);
        }
        above = here;
        here = below;
    }
    free(rows);
    return true;
}

bool adjust_image(const struct image *image, const struct adjustments *adjustments)
{
    const int brightness = to_fixed(adjustments->brightness);
    const int contrast = to_fixed(adjustments->contrast);
    const int saturation = to_fixed(adjustments->saturation);
    const int amount = to_fixed(adjustments->sharpen);
    const bool recolour = brightness != ONE || contrast != ONE || saturation != ONE;
    if (!recolour && amount == 0)
        return true;
    const struct image picture =
        region_of(image, region_inside_margins(image, adjustments->background));
    if (recolour)
        adjust_colours(&picture, brightness, contrast, saturation);
    return amount == 0 || sharpen(&picture, amount);
}
