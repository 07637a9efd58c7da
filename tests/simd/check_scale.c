/* Compares the SIMD scaling and colour kernels with the portable ones, and prints checksums. */
#include "render/picture/scaler.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ROUNDS 300
#define MOST_SAMPLES 400
#define MOST_OUTPUT 90

static uint64_t seed;

static int random_below(int bound)
{
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    return (int)((seed >> 33) % (uint64_t)bound);
}

/* Black and white noise drives the filters into clipping. */
static void fill(uint8_t *bytes, size_t count)
{
    const bool extremes = random_below(2);
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)(extremes ? 255 * random_below(2) : random_below(256));
}

static struct axis random_axis(void)
{
    struct axis axis;
    axis.samples = 1 + random_below(random_below(2) ? MOST_SAMPLES : 40);
    axis.size = 1 + random_below(MOST_OUTPUT);
    const int cut = random_below(4);
    axis.step = (double)axis.samples / (axis.size + 2 * cut);
    axis.origin = cut * axis.step;
    axis.hard = random_below(4) == 0;
    return axis;
}

static void scale(const struct kernels *kernels, int channels, uint8_t *out)
{
    const struct axis across = random_axis(), down = random_axis();
    const struct scaler_output output = {out, 4, 4 * MOST_OUTPUT};
    struct scaler *scaler = scaler_create(kernels, channels, &across, &down, &output);
    if (!scaler)
        abort();
    for (int y = 0; y < down.samples; y++) {
        uint8_t row[4 * MOST_SAMPLES];
        fill(row, (size_t)across.samples * (size_t)channels);
        scaler_push(scaler, row);
    }
    scaler_free(scaler);
}

static void scale_pixels(const struct kernels *kernels, uint8_t *out)
{
    scale(kernels, 4, out);
}

static void scale_plane(const struct kernels *kernels, uint8_t *out)
{
    scale(kernels, 1, out);
}

static size_t random_pixels(uint8_t *out)
{
    const size_t count = (size_t)random_below(MOST_OUTPUT * MOST_OUTPUT);
    fill(out, 4 * count);
    return count;
}

static void convert_ycc(const struct kernels *kernels, uint8_t *out)
{
    kernels->convert_ycc(out, random_pixels(out));
}

static void convert_matrix(const struct kernels *kernels, uint8_t *out)
{
    static struct colour_matrix colours;
    for (int level = 0; level < 256; level++)
        colours.to_linear[level] = random_below(LINEAR_MAX + 1);
    for (int i = 0; i < 9; i++)
        colours.matrix[i / 3][i % 3] = random_below(2 * INT16_MAX) - INT16_MAX;
    fill(colours.to_srgb, sizeof colours.to_srgb);
    kernels->convert_matrix(&colours, out, random_pixels(out));
}

static void flatten(const struct kernels *kernels, uint8_t *out)
{
    uint8_t background[4];
    fill(background, sizeof background);
    kernels->flatten(background, out, random_pixels(out));
}

static bool compare(const char *name, void (*run)(const struct kernels *, uint8_t *))
{
    static uint8_t results[2][4 * MOST_OUTPUT * MOST_OUTPUT];
    uint32_t checksum = 0;
    for (int round = 0; round < ROUNDS; round++) {
        memset(results, 0, sizeof results);
        for (int simd = 0; simd < 2; simd++) {
            seed = (uint64_t)round;
            run(kernels_for(simd_choose(simd)), results[simd]);
        }
        if (memcmp(results[0], results[1], sizeof results[0]) != 0) {
            fprintf(stderr, "%s differs from the portable path in round %d\n", name, round);
            return false;
        }
        for (size_t i = 0; i < sizeof results[0]; i++)
            checksum = (checksum ^ results[0][i]) * 16777619U;
    }
    printf("%s %08x\n", name, (unsigned)checksum);
    return true;
}

int main(void)
{
#if defined(__aarch64__) || defined(__arm__)
    if (kernels_for(simd_choose(true)) != &kernels_neon) {
        fputs("the NEON kernels were not chosen\n", stderr);
        return 1;
    }
#endif
    return !(compare("scale_pixels", scale_pixels) && compare("scale_plane", scale_plane) &&
             compare("convert_ycc", convert_ycc) && compare("convert_matrix", convert_matrix) &&
             compare("flatten", flatten));
}
