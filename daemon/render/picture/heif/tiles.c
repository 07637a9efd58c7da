#include "render/picture/heif/tiles.h"

#include "base/thread.h"
#include "render/picture/heif/grid.h"

#include <stdlib.h>
#include <string.h>

/* A Raspberry Pi's cores. */
#define MOST_LANES 4
/* The format's own bound. */
#define MOST_COLUMNS 256

/* One thread's share of the columns. It has its own context, as libheif does not lock them. */
struct lane {
    struct tiles *tiles;
    struct heif_context *context;
    size_t position;
    struct heif_error error;
};

struct tiles {
    const struct input *input;
    struct grid grid;
    struct tiling tiling;
    struct lane lanes[MOST_LANES];
    const uint32_t *row;
    const struct heif_decoding_options *options;
    struct heif_image *images[MOST_COLUMNS];
};

static int64_t tell(void *lane)
{
    return (int64_t)((const struct lane *)lane)->position;
}

static enum heif_reader_grow_status reaches(int64_t size, void *lane)
{
    return (uint64_t)size <= ((const struct lane *)lane)->tiles->input->size
               ? heif_reader_grow_status_size_reached
               : heif_reader_grow_status_size_beyond_eof;
}

static int seek(int64_t position, void *lane)
{
    if (reaches(position, lane) != heif_reader_grow_status_size_reached)
        return -1;
    ((struct lane *)lane)->position = (size_t)position;
    return 0;
}

/* The file, with the grid's copy of the item list laid over it. */
static int read_unhidden(void *out, size_t size, void *context)
{
    struct lane *lane = context;
    const struct input *input = lane->tiles->input;
    const struct grid *grid = &lane->tiles->grid;
    const size_t start = lane->position, meta_end = grid->meta_offset + grid->meta_size;
    if (size > input->size - start)
        return -1;
    if (size > 0)
        memcpy(out, input->data + start, size);
    lane->position += size;
    const size_t from = start > grid->meta_offset ? start : grid->meta_offset;
    const size_t to = lane->position < meta_end ? lane->position : meta_end;
    if (from < to)
        memcpy((uint8_t *)out + (from - start), grid->meta + (from - grid->meta_offset), to - from);
    return 0;
}

static bool open_lane(struct tiles *tiles, struct lane *lane)
{
    static const struct heif_reader reader = {.reader_api_version = 1,
                                              .get_position = tell,
                                              .read = read_unhidden,
                                              .seek = seek,
                                              .wait_for_file_size = reaches};
    *lane = (struct lane){.tiles = tiles, .context = heif_context_alloc()};
    return lane->context &&
           heif_context_read_from_reader(lane->context, &reader, lane, NULL).code == heif_error_Ok;
}

static bool measure(struct tiles *tiles)
{
    struct tiling *tiling = &tiles->tiling;
    for (size_t i = 0; i < tiles->grid.count; i++) {
        struct heif_image_handle *tile = NULL;
        if (heif_context_get_image_handle(tiles->lanes[0].context, tiles->grid.tiles[i], &tile)
                .code != heif_error_Ok)
            return false;
        const int width = heif_image_handle_get_width(tile);
        const int height = heif_image_handle_get_height(tile);
        const bool alpha = heif_image_handle_has_alpha_channel(tile);
        heif_image_handle_release(tile);
        if (alpha || (i > 0 && (width != tiling->tile_width || height != tiling->tile_height)))
            return false;
        tiling->tile_width = width;
        tiling->tile_height = height;
    }
    if (tiling->width < 1 || tiling->height < 1 || tiling->tile_width < 1 ||
        tiling->tile_height < 1)
        return false;
    const int64_t rows = (tiling->height - 1) / tiling->tile_height + 1;
    tiling->columns = (tiling->width - 1) / tiling->tile_width + 1;
    tiling->at_once = tiling->columns < MOST_LANES ? tiling->columns : MOST_LANES;
    tiling->orientation = tiles->grid.orientation;
    return tiling->columns <= MOST_COLUMNS && rows * tiling->columns == (int64_t)tiles->grid.count;
}

struct tiles *tiles_open(const struct input *input, struct heif_context *context,
                         const struct heif_image_handle *primary, struct tiling *tiling)
{
    struct tiles *tiles = calloc(1, sizeof *tiles);
    if (!tiles)
        return NULL;
    heif_item_id id;
    tiles->input = input;
    tiles->tiling.width = heif_image_handle_get_ispe_width(primary);
    tiles->tiling.height = heif_image_handle_get_ispe_height(primary);
    bool ok = !heif_image_handle_has_alpha_channel(primary) &&
              heif_context_get_primary_image_ID(context, &id).code == heif_error_Ok &&
              grid_find(input->data, input->size, id, &tiles->grid) &&
              open_lane(tiles, &tiles->lanes[0]) && measure(tiles);
    for (int i = 1; ok && i < tiles->tiling.at_once; i++)
        ok = open_lane(tiles, &tiles->lanes[i]);
    if (!ok) {
        tiles_close(tiles);
        return NULL;
    }
    *tiling = tiles->tiling;
    return tiles;
}

static struct heif_error decode_tile(const struct lane *lane, int column)
{
    struct tiles *tiles = lane->tiles;
    struct heif_image **image = &tiles->images[column];
    struct heif_image_handle *tile = NULL;
    heif_image_release(*image);
    *image = NULL;
    struct heif_error error =
        heif_context_get_image_handle(lane->context, tiles->row[column], &tile);
    if (error.code == heif_error_Ok)
        error = heif_decode_image(tile, image, heif_colorspace_RGB, heif_chroma_interleaved_RGB,
                                  tiles->options);
    heif_image_handle_release(tile);
    if (error.code == heif_error_Ok &&
        (heif_image_get_width(*image, heif_channel_interleaved) < tiles->tiling.tile_width ||
         heif_image_get_height(*image, heif_channel_interleaved) < tiles->tiling.tile_height))
        return (struct heif_error){heif_error_Invalid_input, heif_suberror_Invalid_grid_data,
                                   "a tile is smaller than declared"};
    return error;
}

static void *run_lane(void *context)
{
    struct lane *lane = context;
    const struct tiling *tiling = &lane->tiles->tiling;
    for (int column = (int)(lane - lane->tiles->lanes);
         column < tiling->columns && lane->error.code == heif_error_Ok; column += tiling->at_once)
        lane->error = decode_tile(lane, column);
    return NULL;
}

struct heif_error tiles_decode_row(struct tiles *tiles, int row,
                                   const struct heif_decoding_options *options)
{
    const int lanes = tiles->tiling.at_once;
    pthread_t threads[MOST_LANES];
    bool started[MOST_LANES] = {false};
    tiles->row = tiles->grid.tiles + (size_t)row * (size_t)tiles->tiling.columns;
    tiles->options = options;
    for (int i = 1; i < lanes; i++)
        started[i] =
            thread_start(&threads[i], "tiles", run_lane, &tiles->lanes[i], &(struct problem){0});

    struct heif_error error = {.code = heif_error_Ok};
    for (int i = 0; i < lanes; i++) {
        if (started[i])
            pthread_join(threads[i], NULL);
        else
            run_lane(&tiles->lanes[i]);
        if (error.code == heif_error_Ok)
            error = tiles->lanes[i].error;
    }
    return error;
}

const struct heif_image *tiles_image(const struct tiles *tiles, int column)
{
    return tiles->images[column];
}

void tiles_close(struct tiles *tiles)
{
    if (!tiles)
        return;
    for (int i = 0; i < MOST_COLUMNS; i++)
        heif_image_release(tiles->images[i]);
    for (int i = 0; i < MOST_LANES; i++)
        heif_context_free(tiles->lanes[i].context);
    grid_free(&tiles->grid);
    free(tiles);
}
