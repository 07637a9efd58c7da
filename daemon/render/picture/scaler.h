/* Resamples a picture that arrives a row at a time, holding only a few rows of it. */
#pragma once

#include "render/picture/filter.h"

/* Sample (x, y) goes to origin + x * across + y * down, which can express any turn or mirroring. */
struct scaler_output {
    uint8_t *origin;
    ptrdiff_t across, down;
};

/* An output row that needs more source rows than this is summed in instalments. */
#define SCALER_WINDOW 16
#define SCALER_SLACK 192

struct scaler;

/* `channels` is 1 or 4 bytes a sample. NULL when memory runs out. Release it with scaler_free. */
struct scaler *scaler_create(const struct kernels *kernels, int channels, const struct axis *across,
                             const struct axis *down, const struct scaler_output *output);
/* Takes the next source row, and writes the output rows that it completes. */
void scaler_push(struct scaler *scaler, const uint8_t *row);
/*
 * The same without a copy. The last SCALER_WINDOW rows must stay unchanged, and each be followed by
 * SCALER_SLACK readable bytes.
 */
void scaler_lend(struct scaler *scaler, const uint8_t *row);
void scaler_free(struct scaler *scaler);
