#include "render/picture/filter.h"

#include <math.h>
#include <stdlib.h>

#define LOBES 3
#define STEPS_PER_LOBE 128

/* Lanczos from a table: a photograph needs 60,000 weights, and sin() would show in its time. */
static double lanczos(double distance)
{
    static double table[LOBES * STEPS_PER_LOBE + 1];
    if (table[0] == 0) {
        for (int i = 1; i < LOBES * STEPS_PER_LOBE; i++) {
            const double angle = M_PI * i / STEPS_PER_LOBE;
            table[i] = LOBES * sin(angle) * sin(angle / LOBES) / (angle * angle);
        }
        table[0] = 1;
    }
    if (distance >= LOBES)
        return 0;
    const double place = distance * STEPS_PER_LOBE;
    const int below = (int)place;
    return table[below] + (table[below + 1] - table[below]) * (place - below);
}

/* Enlarges without Lanczos's second ring, which would dither into specks around black text. */
static double catmull_rom(double x)
{
    if (x < 1)
        return (1.5 * x - 2.5) * x * x + 1;
    return x < 2 ? ((-0.5 * x + 2.5) * x - 4) * x + 2 : 0;
}

/* How far from an output sample's centre the centres of the source samples that count may lie. */
static double radius_of(const struct axis *axis)
{
    if (axis->step > 1)
        return LOBES * axis->step;
    if (axis->step == 1 && axis->origin == floor(axis->origin))
        return 0.5;
    return axis->hard ? (1 + axis->step) / 2 : 2;
}

static void weigh(const struct axis *axis, double offset, int count, double *weights)
{
    const double shrink = 1 / axis->step;
    for (int k = 0; k < count; k++) {
        const double distance = fabs(offset + k);
        if (axis->step > 1)
            weights[k] = lanczos(distance * shrink);
        else if (axis->hard)
            weights[k] = fmax(0, fmin(axis->step, (1 + axis->step) / 2 - distance));
        else
            weights[k] = catmull_rom(distance);
    }
}

/* Rounds the running total, not each weight, so that they add up exactly and flat stays flat. */
static void quantise(const double *exact, int count, int16_t *weights)
{
    double total = 0, running = 0;
    for (int k = 0; k < count; k++)
        total += exact[k];
    const double scale = (1 << WEIGHT_BITS) / total;
    const int bias = 1 << WEIGHT_BITS; /* keeps the cast's operand positive, so that it floors */
    int given = 0;
    for (int k = 0; k < count; k++) {
        running += exact[k];
        const int due = (int)(running * scale + (bias + 0.5)) - bias;
        weights[k] = (int16_t)(due - given);
        given = due;
    }
}

bool filter_create(struct filter *filter, const struct axis *axis, int group)
{
    const double radius = radius_of(axis);
    const int count = (int)fmin(ceil(2 * radius), axis->samples);
    filter->size = axis->size;
    filter->taps = (count + group - 1) / group * group;
    filter->first = calloc((size_t)axis->size, sizeof *filter->first);
    filter->weights = calloc((size_t)axis->size, (size_t)filter->taps * sizeof *filter->weights);
    double *exact = calloc((size_t)count, sizeof *exact);
    const bool ok = filter->first && filter->weights && exact;

    for (int i = 0; ok && i < axis->size; i++) {
        const double centre = axis->origin + (i + 0.5) * axis->step - 0.5;
        const int first = (int)fmax(0, fmin(floor(centre - radius) + 1, axis->samples - count));
        filter->first[i] = first;
        weigh(axis, first - centre, count, exact);
        quantise(exact, count, filter->weights + (size_t)i * (size_t)filter->taps);
    }
    free(exact);
    return ok;
}

void filter_free(struct filter *filter)
{
    free(filter->first);
    free(filter->weights);
    *filter = (struct filter){0};
}
