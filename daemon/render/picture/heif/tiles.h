/* Decodes a tiled HEIC or AVIF one row of tiles at a time, where libheif would hold it whole. */
#pragma once

#include "render/picture/picture.h"

#include <libheif/heif.h>

struct tiling {
    int width, height; /* of the picture as stored, which the last tiles may overhang */
    int tile_width, tile_height, columns;
    int orientation; /* the container's, still to be applied */
    int at_once;     /* tiles being decoded at one time */
};

struct tiles;

/* NULL when the primary picture is not a plain grid of equal tiles. */
struct tiles *tiles_open(const struct input *input, struct heif_context *context,
                         const struct heif_image_handle *primary, struct tiling *tiling);
/* Replaces the row held before. An error's message lasts until tiles_close. */
struct heif_error tiles_decode_row(struct tiles *tiles, int row,
                                   const struct heif_decoding_options *options);
/* Interleaved RGB, from the row last decoded. */
const struct heif_image *tiles_image(const struct tiles *tiles, int column);
void tiles_close(struct tiles *tiles);
