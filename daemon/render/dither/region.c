/* The loops of fixed length here are ones that compilers turn into vector code. */
#include "render/dither/region.h"

enum { GROUP = 4 };

bool region_is_all(const struct image *image, struct box box, uint32_t colour)
{
    const int width = box.right - box.left;
    const uint64_t pair = colour * UINT64_C(0x100000001);
    for (int y = box.top; y < box.bottom; y++) {
        const uint8_t *pixels = pixel_at(image, box.left, y);
        uint64_t difference = 0;
        int x = 0;
        for (; x + 2 * GROUP <= width; x += 2 * GROUP) {
            uint64_t pairs[GROUP];
            memcpy(pairs, pixels + 4 * x, sizeof pairs);
            difference |=
                (pairs[0] ^ pair) | (pairs[1] ^ pair) | (pairs[2] ^ pair) | (pairs[3] ^ pair);
        }
        for (; x < width; x++)
            difference |= colour_load(pixels + 4 * x) ^ colour;
        if (difference & UINT64_C(0x00ffffff00ffffff))
            return false;
    }
    return true;
}

static void widen_range(const uint8_t *restrict bytes, uint8_t *restrict low,
                        uint8_t *restrict high, int count)
{
    for (int i = 0; i < count; i++) {
        low[i] = bytes[i] < low[i] ? bytes[i] : low[i];
        high[i] = bytes[i] > high[i] ? bytes[i] : high[i];
    }
}

int region_contrast(const struct image *image, struct box box, uint32_t colour)
{
    const uint32_t start[GROUP] = {colour, colour, colour, colour};
    uint8_t low[4 * GROUP], high[4 * GROUP];
    memcpy(low, start, sizeof low);
    memcpy(high, start, sizeof high);
    int most = 0;
    for (int y = box.top; y < box.bottom; y++) {
        int x = box.left;
        for (; x + GROUP <= box.right; x += GROUP)
            widen_range(pixel_at(image, x, y), low, high, 4 * GROUP);
        for (; x < box.right; x++) {
            const int distance = colour_distance(colour_at(image, x, y), colour);
            most = distance > most ? distance : most;
        }
    }
    for (int i = 0; i < GROUP; i++) {
        const int down = colour_distance(colour_load(low + 4 * i), colour);
        const int up = colour_distance(colour_load(high + 4 * i), colour);
        most = down > most ? down : most;
        most = up > most ? up : most;
    }
    return most;
}

struct box region_inside_margins(const struct image *image, uint32_t colour)
{
    const int width = image->width, height = image->height;
    int top = 0, bottom = height, left = width, right = 0;
    while (top < height && region_is_all(image, (struct box){0, top, width, top + 1}, colour))
        top++;
    if (top == height)
        return (struct box){0, 0, width, height};
    while (region_is_all(image, (struct box){0, bottom - 1, width, bottom}, colour))
        bottom--;
    for (int y = top; y < bottom && (left > 0 || right < width); y++) {
        if (!region_is_all(image, (struct box){0, y, left, y + 1}, colour))
            for (left = 0; colour_at(image, left, y) == colour;)
                left++;
        if (!region_is_all(image, (struct box){right, y, width, y + 1}, colour))
            for (right = width; colour_at(image, right - 1, y) == colour;)
                right--;
    }
    return (struct box){left, top, right, bottom};
}
