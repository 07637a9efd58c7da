/*
 * Rows are mixed first, since that is the same loop for any pixel layout and suits SIMD best; the
 * slower filter along a row then runs only once for each output row.
 */
#include "render/picture/scaler.h"

#include <stdlib.h>
#include <string.h>

/* An output row that needs more source rows than this is summed in instalments. */
#define RING_ROWS 16
/* The most output rows that share a source row: Lanczos overlaps six, and up to nine at an edge. */
#define OPEN_ROWS 12

struct scaler {
    const struct kernels *kernels;
    struct scaler_output output;
    struct filter across, down;
    size_t channels;
    size_t skipped, kept; /* bytes of a source row: left of what the output needs, and within */
    size_t stride;        /* `kept`, padded for the kernels */
    bool same_width;
    int ring_rows;
    int rows_in, rows_out;
    uint8_t *ring;
    int32_t *carries; /* for OPEN_ROWS rows; NULL when the ring holds a whole sum */
    uint8_t *blended, *filtered;
};

/* Makes the filter count from the first column that it uses, so that cropped ones cost nothing. */
static void crop_columns(struct scaler *scaler, int samples)
{
    struct filter *filter = &scaler->across;
    const int left = filter->first[0], reach = filter->first[filter->size - 1] + filter->taps;
    for (int i = 0; i < filter->size; i++)
        filter->first[i] -= left;
    scaler->skipped = (size_t)left * scaler->channels;
    scaler->kept = (size_t)((reach < samples ? reach : samples) - left) * scaler->channels;
    const size_t read = (size_t)(reach - left) * scaler->channels;
    /* An odd number of cache lines, or rows of a power-of-two width would evict each other. */
    scaler->stride = ((read + 63) / 64 | 1) * 64;
}

static bool allocate_rows(struct scaler *scaler)
{
    const bool instalments = scaler->down.taps > RING_ROWS;
    scaler->ring_rows = instalments ? RING_ROWS : scaler->down.taps;
    scaler->ring = calloc((size_t)scaler->ring_rows, scaler->stride);
    scaler->blended = malloc(scaler->stride);
    scaler->filtered = calloc((size_t)scaler->across.size, scaler->channels);
    if (instalments)
        scaler->carries = calloc(scaler->stride, OPEN_ROWS * sizeof *scaler->carries);
    return scaler->ring && scaler->blended && scaler->filtered && (scaler->carries || !instalments);
}

struct scaler *scaler_create(const struct kernels *kernels, int channels, const struct axis *across,
                             const struct axis *down, const struct scaler_output *output)
{
    struct scaler *scaler = calloc(1, sizeof *scaler);
    if (!scaler)
        return NULL;
    scaler->kernels = kernels;
    scaler->output = *output;
    scaler->channels = (size_t)channels;
    scaler->same_width = across->step == 1 && across->origin == (int)across->origin;
    if (filter_create(&scaler->across, across, channels == 1 ? PLANE_TAP_GROUP : PIXEL_TAP_GROUP) &&
        filter_create(&scaler->down, down, 1)) {
        crop_columns(scaler, across->samples);
        if (allocate_rows(scaler))
            return scaler;
    }
    scaler_free(scaler);
    return NULL;
}

static uint8_t *ring_row(const struct scaler *scaler, int y)
{
    return scaler->ring + (size_t)(y % scaler->ring_rows) * scaler->stride;
}

static void write_row(const struct scaler *scaler, int y, const uint8_t *row)
{
    if (!scaler->same_width) {
        const struct kernels *kernels = scaler->kernels;
        (scaler->channels == 1 ? kernels->filter_plane
                               : kernels->filter_pixels)(&scaler->across, row, scaler->filtered);
        row = scaler->filtered;
    }
    uint8_t *out = scaler->output.origin + y * scaler->output.down;
    const ptrdiff_t step = scaler->output.across, width = scaler->across.size;
    if (scaler->channels == 1) {
        for (ptrdiff_t x = 0; x < width; x++)
            out[x * step] = row[x];
    } else if (step == 4) {
        memcpy(out, row, (size_t)width * 4);
    } else {
        for (ptrdiff_t x = 0; x < width; x++)
            memcpy(out + x * step, row + x * 4, 4);
    }
}

/* Adds taps `from` to `to` (exclusive) of output row y. */
static void blend_taps(const struct scaler *scaler, int y, int from, int to)
{
    const struct filter *down = &scaler->down;
    const uint8_t *rows[RING_ROWS];
    int16_t weights[RING_ROWS] = {0};
    int count = 0;
    for (int tap = from; tap < to; tap++, count++) {
        rows[count] = ring_row(scaler, down->first[y] + tap);
        weights[count] = down->weights[(size_t)y * (size_t)down->taps + (size_t)tap];
    }
    if (count % 2)
        rows[count++] = scaler->ring;
    const struct blend blend = {
        .rows = rows,
        .weights = weights,
        .count = count,
        .length = scaler->stride,
        .carry =
            scaler->carries ? scaler->carries + (size_t)(y % OPEN_ROWS) * scaler->stride : NULL,
        .resume = from > 0,
        .out = to == down->taps ? scaler->blended : NULL,
    };
    scaler->kernels->blend_rows(&blend);
}

void scaler_push(struct scaler *scaler, const uint8_t *row)
{
    const struct filter *down = &scaler->down;
    const int source_y = scaler->rows_in++;
    if (scaler->rows_out == down->size || source_y < down->first[scaler->rows_out])
        return;
    uint8_t *held = ring_row(scaler, source_y);
    memcpy(held, row + scaler->skipped, scaler->kept);

    for (int y = scaler->rows_out; y < down->size && down->first[y] <= source_y; y++) {
        const int arrived = source_y - down->first[y] + 1;
        if (down->taps > 1 && (arrived == down->taps || arrived % RING_ROWS == 0))
            blend_taps(scaler, y, (arrived - 1) / RING_ROWS * RING_ROWS, arrived);
        if (arrived == down->taps)
            write_row(scaler, scaler->rows_out++, down->taps > 1 ? scaler->blended : held);
    }
}

void scaler_free(struct scaler *scaler)
{
    if (!scaler)
        return;
    filter_free(&scaler->across);
    filter_free(&scaler->down);
    free(scaler->ring);
    free(scaler->carries);
    free(scaler->blended);
    free(scaler->filtered);
    free(scaler);
}
