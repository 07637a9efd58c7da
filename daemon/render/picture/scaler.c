/*
 * Rows are mixed first, since that is the same loop for any pixel layout and suits SIMD best; the
 * slower filter along a row then runs only once for each output row.
 */
#include "render/picture/scaler.h"

#include <stdlib.h>
#include <string.h>

/* The most output rows that share a source row: Lanczos overlaps six, and up to nine at an edge. */
#define OPEN_ROWS 12
/* Rows that become columns are written this many at once, to fill whole cache lines. */
#define BAND_ROWS 16
#define CACHE_LINE 64

struct scaler {
    const struct kernels *kernels;
    struct scaler_output output;
    struct filter across, down;
    size_t channels;
    size_t skipped, kept; /* bytes of a source row: left of what the output needs, and within */
    size_t stride;        /* `kept`, padded for the kernels */
    bool same_width;
    int rows_in, rows_out;
    const uint8_t *window[SCALER_WINDOW]; /* the last source rows, by number modulo its size */
    int copy_count;
    uint8_t *copies;
    int32_t *carries; /* for OPEN_ROWS rows; NULL when the window holds a whole sum */
    uint8_t *blended;
    uint8_t *band; /* finished rows on their way to the output */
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
    scaler->stride = ((read + CACHE_LINE - 1) / CACHE_LINE | 1) * CACHE_LINE;
}

static bool allocate_rows(struct scaler *scaler)
{
    const bool instalments = scaler->down.taps > SCALER_WINDOW;
    scaler->copy_count = instalments ? SCALER_WINDOW : scaler->down.taps;
    scaler->copies = aligned_alloc(CACHE_LINE, scaler->stride * (size_t)scaler->copy_count);
    scaler->blended = aligned_alloc(CACHE_LINE, scaler->stride);
    scaler->band = calloc((size_t)scaler->across.size, scaler->channels * BAND_ROWS);
    if (instalments)
        scaler->carries = aligned_alloc(CACHE_LINE, scaler->stride * OPEN_ROWS * sizeof(int32_t));
    return scaler->copies && scaler->blended && scaler->band && (scaler->carries || !instalments);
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

/* Inlined for each sample size, which makes its memcpy one move. */
static inline void write_band(const struct scaler *scaler, int top, int rows, ptrdiff_t size)
{
    const ptrdiff_t across = scaler->output.across, down = scaler->output.down;
    const ptrdiff_t width = scaler->across.size;
    const uint8_t *in = scaler->band;
    uint8_t *out = scaler->output.origin + top * down;
    if (rows == 1) {
        for (ptrdiff_t x = 0; x < width; x++)
            memcpy(out + x * across, in + x * size, (size_t)size);
        return;
    }
    for (ptrdiff_t x = 0; x < width; x++)
        for (ptrdiff_t y = 0; y < rows; y++)
            memcpy(out + x * across + y * down, in + (y * width + x) * size, (size_t)size);
}

static void finish_row(const struct scaler *scaler, int y, const uint8_t *row)
{
    const struct scaler_output *output = &scaler->output;
    const size_t length = (size_t)scaler->across.size * scaler->channels;
    const bool direct = output->across == (ptrdiff_t)scaler->channels;
    const bool banded = labs(output->across) > labs(output->down);
    const int slot = banded ? y % BAND_ROWS : 0;
    uint8_t *out =
        direct ? output->origin + y * output->down : scaler->band + (size_t)slot * length;
    if (scaler->same_width)
        memcpy(out, row, length);
    else if (scaler->channels == 1)
        scaler->kernels->filter_plane(&scaler->across, row, out);
    else
        scaler->kernels->filter_pixels(&scaler->across, row, out);

    if (direct || (banded && slot < BAND_ROWS - 1 && y < scaler->down.size - 1))
        return;
    if (scaler->channels == 1)
        write_band(scaler, y - slot, slot + 1, 1);
    else
        write_band(scaler, y - slot, slot + 1, 4);
}

/* Adds taps `from` to `to` (exclusive) of output row y. */
static void blend_taps(const struct scaler *scaler, int y, int from, int to)
{
    const struct filter *down = &scaler->down;
    const uint8_t *rows[SCALER_WINDOW];
    int16_t weights[SCALER_WINDOW] = {0};
    int count = 0;
    for (int tap = from; tap < to; tap++, count++) {
        rows[count] = scaler->window[(down->first[y] + tap) % SCALER_WINDOW];
        weights[count] = down->weights[(size_t)y * (size_t)down->taps + (size_t)tap];
    }
    if (count % 2)
        rows[count++] = rows[0];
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

static void take_row(struct scaler *scaler, const uint8_t *row)
{
    const struct filter *down = &scaler->down;
    const int source_y = scaler->rows_in++;
    scaler->window[source_y % SCALER_WINDOW] = row;
    for (int y = scaler->rows_out; y < down->size && down->first[y] <= source_y; y++) {
        const int arrived = source_y - down->first[y] + 1;
        if (down->taps > 1 && (arrived == down->taps || arrived % SCALER_WINDOW == 0))
            blend_taps(scaler, y, (arrived - 1) / SCALER_WINDOW * SCALER_WINDOW, arrived);
        if (arrived == down->taps)
            finish_row(scaler, scaler->rows_out++, down->taps > 1 ? scaler->blended : row);
    }
}

void scaler_lend(struct scaler *scaler, const uint8_t *row)
{
    take_row(scaler, row + scaler->skipped);
}

void scaler_push(struct scaler *scaler, const uint8_t *row)
{
    uint8_t *copy =
        scaler->copies + (size_t)(scaler->rows_in % scaler->copy_count) * scaler->stride;
    memcpy(copy, row + scaler->skipped, scaler->kept);
    memset(copy + scaler->kept, 0, scaler->stride - scaler->kept);
    take_row(scaler, copy);
}

void scaler_free(struct scaler *scaler)
{
    if (!scaler)
        return;
    filter_free(&scaler->across);
    filter_free(&scaler->down);
    free(scaler->copies);
    free(scaler->carries);
    free(scaler->blended);
    free(scaler->band);
    free(scaler);
}
