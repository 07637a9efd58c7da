/* Resamples a picture that arrives a row at a time, holding only a few rows of it. */
#pragma once

#include "render/picture/filter.h"

/* Sample (x, y) goes to origin + x * across + y * down, which can express any turn or mirroring. */
struct scaler_output {
    uint8_t *origin;
    ptrdiff_t across, down;
};

struct scaler;

/* `channels` is 1 or 4 bytes a sample. NULL when memory runs out. Release it with scaler_free. */
struct scaler *scaler_create(const struct kernels *kernels, int channels, const struct axis *across,
                             const struct axis *down, const struct scaler_output *output);
/* Takes the next source row, and writes the output rows that it completes. */
void scaler_push(struct scaler *scaler, const uint8_t *row);
void scaler_free(struct scaler *scaler);
