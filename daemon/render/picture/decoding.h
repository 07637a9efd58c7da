/*
 * One picture on its way from a decoder to the target. The decoder calls decoding_declare as soon
 * as it knows the size, stops there when there is no target, and otherwise calls decoding_start and
 * hands over each row in turn.
 */
#pragma once

#include "render/picture/colour.h"
#include "render/picture/picture.h"
#include "render/picture/placement.h"
#include "render/picture/scaler.h"

enum pixel_layout {
    PIXELS_OPAQUE, /* blue, green, red, 255 */
    PIXELS_ALPHA,  /* blue, green, red, straight alpha */
    PIXELS_CMYK,   /* 255 is no ink */
    PIXELS_PLANES, /* Y, Cb and Cr, each with rows of its own */
};

struct raster {
    enum pixel_layout layout;
    struct colour_space colours; /* read during decoding_start only */
    bool two_colours;            /* a QR code or the like, which must not be enlarged smoothly */
    /* Samples for each declared pixel, for the pixels or for each plane. 0 means 1. */
    struct {
        double across, down;
    } density[3];
};

struct decoding {
    struct render_context *context;
    const struct render_options *options;
    const struct image *target; /* NULL when only the header is wanted */
    const char *name;           /* of the format, for messages */
    struct picture_info *info;
    struct placement place; /* set by decoding_declare */
    uint8_t *row;           /* room for one row of pixels, set by decoding_start */

    /* The rest is decoding.c's own. */
    int width, height;
    enum pixel_layout layout;
    const struct kernels *kernels;
    struct colour_transform *colours;
    bool convert_rows; /* before scaling; otherwise afterwards, at the smaller size */
    struct scaler *scalers[3];
    int row_pixels, rows_missing;
    double scale_ms;
};

/* The size as stored, and the EXIF orientation. A size beyond the limits is a 413. */
bool decoding_declare(struct decoding *decoding, int64_t width, int64_t height, int orientation,
                      struct problem *problem);
/* The same for a drawing, which costs the same at any size. Fills the target's background. */
bool decoding_declare_drawing(struct decoding *decoding, double width, double height,
                              struct problem *problem);
/* What a decoder may hold at once. */
int64_t decoding_memory(const struct decoding *decoding);
/* A 413 when a decoder would have to hold more than that. */
bool decoding_check_memory(const struct decoding *decoding, int64_t bytes, struct problem *problem);

bool decoding_start(struct decoding *decoding, const struct raster *raster,
                    struct problem *problem);
/* May overwrite the pixels. */
void decoding_put_row(struct decoding *decoding, uint8_t *pixels);
/* The rows are lent, on the terms of scaler_lend. */
void decoding_put_plane_rows(struct decoding *decoding, int plane, uint8_t *const *rows, int count);

/* These set a 422 and return false. `why` is the library's own word on it. */
bool decoding_truncated(const struct decoding *decoding, struct problem *problem);
bool decoding_damaged(const struct decoding *decoding, const char *why, struct problem *problem);

/* Runs a decoder, once the first five members are set, and completes the target. */
bool decoding_run(struct decoding *decoding,
                  bool (*decode)(struct decoding *, const struct input *, struct problem *),
                  const struct input *input, struct problem *problem);
