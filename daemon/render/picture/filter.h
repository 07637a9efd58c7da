/* Resampling weights along one axis. */
#pragma once

#include "render/picture/kernels.h"

/* Output sample i covers the source from origin + i * step to origin + (i + 1) * step. */
struct axis {
    int samples, size; /* in the source; in the output */
    double origin, step;
    bool hard; /* when enlarging, show source pixels as squares */
};

/*
 * Taps are padded with zero weights to a multiple of `group`, so they may reach past the last
 * sample by less than that. False when memory runs out. Release it with filter_free either way.
 */
bool filter_create(struct filter *filter, const struct axis *axis, int group);
void filter_free(struct filter *filter);
