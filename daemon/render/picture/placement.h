/* Where a picture lands on the target: orientation, rotate and fit as one mapping. */
#pragma once

#include "base/render_options.h"

/* One axis of the picture as it is stored. */
struct span {
    double scaled; /* its whole length in target pixels; a whole number */
    double cut;    /* how many of those, from its start, fall off the target */
    int size;      /* how many are shown */
    bool reversed; /* it runs right to left, or upward, on the target */
};

struct placement {
    struct span across, down;
    bool transposed;              /* stored rows become the target's columns */
    int left, top, width, height; /* the part of the target that the picture covers */
};

/* `width` and `height` are as stored; `orientation` is EXIF's, 1 to 8. */
struct placement placement_compute(double width, double height, int orientation,
                                   const struct render_options *options, int target_width,
                                   int target_height);

static inline bool orientation_transposes(int orientation)
{
    return orientation >= 5;
}
