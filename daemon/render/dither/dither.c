#include "render/dither/dither.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static float to_linear(uint8_t level)
{
    const float v = level / 255.0f;
    return v <= 0.04045f ? v / 12.92f : powf((v + 0.055f) / 1.055f, 2.4f);
}

bool dither_image(struct render_context *context, const struct image *image,
                  const struct render_options *options, uint8_t *indices, size_t index_stride,
                  struct problem *problem)
{
    const struct palette *palette = context->palette;
    float linear[256], looks[INKS_MAX][3];
    uint8_t pure[INKS_MAX][3] = {{0}};
    for (int i = 0; i < 256; i++)
        linear[i] = to_linear((uint8_t)i);
    for (int i = 0; i < palette->count; i++) {
        text_to_colour(palette->inks[i].name, pure[i]);
        for (int c = 0; c < 3; c++)
            looks[i][c] = linear[pure[i][c]];
    }
    float(*errors)[3] = calloc((size_t)image->width + 2, sizeof *errors);
    if (!errors)
        return problem_no_memory(problem);
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++) {
            const uint8_t *p = image->pixels + (size_t)y * image->stride + 4 * (size_t)x;
            const int count = p[0] == p[1] && p[1] == p[2] ? 2 : palette->count;
            float want[3], least = INFINITY;
            int best = 0, solid = -1;
            for (int c = 0; c < 3; c++)
                want[c] = linear[p[2 - c]] + (errors[x][c] + errors[x + 1][c]) / 2;
            for (int i = 0; i < count; i++) {
                float distance = 0;
                for (int c = 0; c < 3; c++)
                    distance += (want[c] - looks[i][c]) * (want[c] - looks[i][c]);
                if (distance < least)
                    least = distance, best = i;
                if (p[2] == pure[i][0] && p[1] == pure[i][1] && p[0] == pure[i][2])
                    solid = i;
            }
            const bool diffuse = solid < 0 && options->dither != DITHER_NONE;
            for (int c = 0; c < 3; c++)
                errors[x + 1][c] = diffuse ? fmaxf(-1, fminf(1, want[c] - looks[best][c])) : 0;
            indices[(size_t)y * index_stride + (size_t)x] = (uint8_t)(solid < 0 ? best : solid);
        }
    free(errors);
    return true;
}
