#include "render/dither/crisp.h"

#include "render/dither/survey.h"

enum {
    PATTERN_LEVELS = 64,
    UNTOUCHED = 0xff, /* in place of a rank */
    LEAST_MARK = 12,  /* less contrast than this is noise */
    FAINT_RULE = 72,  /* a rule with less is dotted, so that a chart's grid stays behind its data */
    RULE_REACH = 7,   /* a rule runs at least this far from a pixel, where no small letter does */
    LEAST_STROKE_CAST = 64,
};

/* A fill as a regular pattern: running totals as in a mix, out of PATTERN_LEVELS. */
struct pattern {
    uint8_t layers[INKS_MAX];
    int solid; /* its only rank, or RANK_NONE */
};

struct painter {
    const struct ink_set *inks;
    const struct image *image;
    struct survey survey;
    struct pattern patterns[FILLS_MAX];
};

/* A tile with the eight around it. */
struct surroundings {
    int count;
    uint8_t fills[9]; /* the tile's own is first */
    bool photo;
};

/* The ink that a flat colour is near enough to be drawn in, or RANK_NONE. */
static int solid_rank(const struct ink_set *inks, uint32_t colour)
{
    const int rank = ink_set_nearest(inks, colour, RANK_NONE);
    const int distance = colour_distance(colour, inks->pure[rank]);
    const bool near = rank == RANK_WHITE ? distance <= 15
                      : rank == rank_of_black(inks)
                          ? distance <= 52
                          : distance <= 64 || colour_distance(colour, inks->look[rank]) <= 40;
    return near ? rank : RANK_NONE;
}

static struct pattern pattern_of(const struct mixes *mixes, uint32_t colour)
{
    const int black = rank_of_black(&mixes->inks), solid = solid_rank(&mixes->inks, colour);
    const struct blend blend = mixes_blend(mixes, colour);
    int shares[INKS_MAX] = {0}, largest = 0, total = 0, before = 0;
    for (int rank = 0; rank <= black; rank++) {
        const int layer = rank < black ? blend_layer(blend, rank) : BLEND_FULL;
        const int share = ((layer - before) * PATTERN_LEVELS + BLEND_FULL / 2) / BLEND_FULL;
        /* A stray dot or two of an ink would look like dirt. */
        shares[rank] = solid == RANK_NONE && share > 2 ? share : 0;
        total += shares[rank];
        largest = shares[rank] > shares[largest] ? rank : largest;
        before = layer;
    }
    largest = solid == RANK_NONE ? largest : solid;
    shares[largest] += PATTERN_LEVELS - total;
    struct pattern pattern = {.solid = shares[largest] == PATTERN_LEVELS ? largest : RANK_NONE};
    total = 0;
    for (int rank = 0; rank <= black; rank++)
        pattern.layers[rank] = (uint8_t)(total += shares[rank]);
    return pattern;
}

static int pattern_rank(const struct pattern *pattern, int x, int y)
{
    if (pattern->solid != RANK_NONE)
        return pattern->solid;
    /* Bayer's matrix: the bits of x ^ y and y, interleaved and reversed. */
    static const uint8_t spread[8] = {0, 16, 4, 20, 1, 17, 5, 21};
    const int threshold = 2 * spread[(x ^ y) & 7] + spread[y & 7];
    int rank = 0;
    while (pattern->layers[rank] <= threshold)
        rank++;
    return rank;
}

static void add_surrounding(struct surroundings *around, const struct tile *tile)
{
    if (tile->kind != TILE_FILLED && tile->kind != TILE_MARKED) {
        around->photo = true;
        return;
    }
    if (!memchr(around->fills, tile->fill, (size_t)around->count))
        around->fills[around->count++] = tile->fill;
}

static struct surroundings surroundings_of(const struct survey *survey, int column, int row)
{
    struct surroundings around = {0};
    add_surrounding(&around, tile_at(survey, column, row));
    const struct box near = box_around(column, row, 1, survey->columns, survey->rows);
    for (int y = near.top; y < near.bottom; y++)
        for (int x = near.left; x < near.right; x++)
            add_surrounding(&around, tile_at(survey, x, y));
    return around;
}

static int fill_near(const struct painter *painter, const struct surroundings *around,
                     uint32_t colour, int tolerance)
{
    for (int i = 0; i < around->count; i++) {
        const uint32_t fill = painter->survey.fills[around->fills[i]];
        if (fill == colour || (tolerance && colour_distance(fill, colour) <= tolerance))
            return around->fills[i];
    }
    return -1;
}

static struct box window(const struct image *image, int x, int y, int radius)
{
    return box_around(x, y, radius, image->width, image->height);
}

/* The fill that a mark lies on: the commonest near it. */
static int ground_of(const struct painter *painter, const struct surroundings *around, int x, int y)
{
    const struct box box = window(painter->image, x, y, 3);
    int ground = around->fills[0], most = 0;
    for (int i = 0; around->count > 1 && i < around->count; i++) {
        int count = 0;
        for (int v = box.top; v < box.bottom; v++)
            for (int u = box.left; u < box.right; u++)
                count += colour_at(painter->image, u, v) == painter->survey.fills[around->fills[i]];
        if (count > most) {
            most = count;
            ground = around->fills[i];
        }
    }
    return ground;
}

/* How much a colour stands out from the ground. Green counts most, as it does for the eye. */
static int strength_of(uint32_t colour, uint32_t ground)
{
    return (2 * abs(colour_channel(colour, RED) - colour_channel(ground, RED)) +
            5 * abs(colour_channel(colour, GREEN) - colour_channel(ground, GREEN)) +
            abs(colour_channel(colour, BLUE) - colour_channel(ground, BLUE))) /
           8;
}

static bool runs_on(const struct image *image, int x, int y, int dx, int dy)
{
    const uint32_t colour = colour_at(image, x, y);
    int length = 0;
    for (int side = -1; side <= 1; side += 2)
        for (int i = 1; i <= 2 * RULE_REACH; i++, length++) {
            const int u = x + side * i * dx, v = y + side * i * dy;
            if (u < 0 || v < 0 || u >= image->width || v >= image->height ||
                colour_distance(colour_at(image, u, v), colour) > FILL_TOLERANCE)
                break;
        }
    return length >= 2 * RULE_REACH;
}

/*
 * The ink of a stroke. Its hue is the average around the pixel, in which the coloured fringes of
 * subpixel text cancel out.
 */
static int stroke_rank(const struct painter *painter, int ground_fill, uint32_t core, int x, int y)
{
    const struct ink_set *inks = painter->inks;
    const uint32_t ground = painter->survey.fills[ground_fill];
    const bool lighter = colour_luma(core) > colour_luma(ground);
    const int plain = lighter ? RANK_WHITE : rank_of_black(inks);
    if (inks->count == 2 || colour_cast(colour_at(painter->image, x, y)) <= GREY_TOLERANCE)
        return plain;

    const struct box box = window(painter->image, x, y, 2);
    int sums[CHANNELS] = {0}, largest = 1;
    for (int c = 0; c < CHANNELS; c++) {
        for (int v = box.top; v < box.bottom; v++)
            for (int u = box.left; u < box.right; u++)
                sums[c] += pixel_at(painter->image, u, v)[c] - colour_channel(ground, c);
        largest = abs(sums[c]) > largest ? abs(sums[c]) : largest;
    }
    uint32_t colour = 0;
    for (int c = 0; c < CHANNELS; c++) {
        const int away = sums[c] * colour_distance(core, ground) / largest;
        colour |= (uint32_t)clamp_level(colour_channel(ground, c) + away) << 8 * c;
    }
    if (colour_cast(colour) < LEAST_STROKE_CAST)
        return plain;
    const int rank = ink_set_nearest(inks, colour, lighter ? rank_of_black(inks) : RANK_WHITE);
    const int contrast = colour_luma(inks->look[rank]) - colour_luma(ground);
    /* A dark stroke never becomes yellow, nor a light one a dark ink. */
    const bool shows =
        rank != painter->patterns[ground_fill].solid &&
        (lighter ? contrast > 64 : colour_luma(inks->look[rank]) - colour_luma(colour) < 48);
    return shows ? rank : plain;
}

/* JPEG leaves faint specks around strong marks, and unevenness in fills gives it away. */
static bool is_ringing(const struct painter *painter, uint32_t ground, int contrast, int x, int y)
{
    return painter->survey.inexact_pixels * 12 > painter->survey.near_pixels &&
           contrast <
               LEAST_MARK +
                   region_contrast(painter->image, window(painter->image, x, y, 5), ground) / 5;
}

/* Decides a pixel that is no fill: part of a stroke, or of the soft edge of one. */
static int mark_rank(const struct painter *painter, const struct surroundings *around, int x, int y)
{
    const struct image *image = painter->image;
    const int ground_fill = ground_of(painter, around, x, y);
    const uint32_t ground = painter->survey.fills[ground_fill], colour = colour_at(image, x, y);
    const int unmarked = pattern_rank(&painter->patterns[ground_fill], x, y);

    const struct box box = window(image, x, y, 1);
    int near[3][3] = {{0}}, peak = -1;
    uint32_t core = colour;
    for (int v = box.top; v < box.bottom; v++)
        for (int u = box.left; u < box.right; u++) {
            const int strength = strength_of(colour_at(image, u, v), ground);
            near[v - y + 1][u - x + 1] = strength;
            if (strength > peak) {
                peak = strength;
                core = colour_at(image, u, v);
            }
        }
    /* A ridge is kept at less than half strength, so that hairlines do not break. */
    const int own = near[1][1], contrast = colour_distance(core, ground);
    const bool ridge =
        (own > near[1][0] && own >= near[1][2]) || (own > near[0][1] && own >= near[2][1]);
    if (own * (ridge ? 3 : 2) <= peak || contrast < LEAST_MARK)
        return unmarked;

    const int core_fill = fill_near(painter, around, core, FILL_TOLERANCE);
    if (core_fill >= 0)
        return pattern_rank(&painter->patterns[core_fill], x, y);
    if (contrast < FAINT_RULE) {
        if (runs_on(image, x, y, 1, 0) || runs_on(image, x, y, 0, 1)) {
            if ((x ^ y) & 1)
                return unmarked;
        } else if (is_ringing(painter, ground, contrast, x, y)) {
            return unmarked;
        }
    }
    return stroke_rank(painter, ground_fill, core, x, y);
}

/* A pure colour stays as it is, and a grey takes no coloured ink. */
static bool may_become(const struct ink_set *inks, uint32_t colour, int rank)
{
    for (int i = 0; i < inks->count; i++)
        if (colour == inks->pure[i])
            return false;
    return rank == RANK_WHITE || rank == rank_of_black(inks) ||
           colour_cast(colour) > GREY_TOLERANCE;
}

static void decide_tile(const struct painter *painter, int column, int row, uint8_t *ranks,
                        size_t stride)
{
    const struct surroundings around = surroundings_of(&painter->survey, column, row);
    const struct box box = tile_box(painter->image, column, row);
    for (int y = box.top; y < box.bottom; y++)
        for (int x = box.left; x < box.right; x++) {
            const uint32_t colour = colour_at(painter->image, x, y);
            const int fill = fill_near(painter, &around, colour, around.photo ? 0 : FILL_TOLERANCE);
            const int rank = fill >= 0      ? pattern_rank(&painter->patterns[fill], x, y)
                             : around.photo ? UNTOUCHED
                                            : mark_rank(painter, &around, x, y);
            ranks[(size_t)y * stride + (size_t)x] =
                (uint8_t)(may_become(painter->inks, colour, rank) ? rank : UNTOUCHED);
        }
}

static bool is_mixed(const struct tile *tile)
{
    return tile->kind == TILE_MARKED || tile->kind == TILE_PHOTO;
}

static void paint_tile(const struct painter *painter, int column, int row, const uint8_t *ranks,
                       size_t stride)
{
    const struct tile *tile = tile_at(&painter->survey, column, row);
    if (!is_mixed(tile) && tile->kind != TILE_FILLED)
        return;
    const struct image *image = painter->image;
    const struct pattern *pattern =
        tile->kind == TILE_FILLED ? &painter->patterns[tile->fill] : NULL;
    const struct box box = tile_box(image, column, row);
    if (pattern && pattern->solid != RANK_NONE &&
        colour_at(image, box.left, box.top) == painter->inks->pure[pattern->solid])
        return;
    for (int y = box.top; y < box.bottom; y++)
        for (int x = box.left; x < box.right; x++) {
            const int rank =
                pattern ? pattern_rank(pattern, x, y) : ranks[(size_t)y * stride + (size_t)x];
            if (rank != UNTOUCHED)
                colour_put(image, x, y, painter->inks->pure[rank]);
        }
}

/*
 * Leaves out the solid margins of a picture that was fitted to the panel, so that they do not make
 * a photograph pay for a survey. Such a picture spans the panel and is busy at its edge.
 */
static struct image without_margins(const struct ink_set *inks, const struct image *image)
{
    const uint32_t margin = colour_at(image, 0, 0);
    if (margin != inks->pure[ink_set_nearest(inks, margin, RANK_NONE)])
        return *image;
    const struct image inner = region_of(image, region_inside_margins(image, margin));
    const bool wide = inner.width == image->width, tall = inner.height == image->height;
    if (wide == tall || inner.width < 4 * TILE || inner.height < 4 * TILE)
        return *image;
    const int length = wide ? inner.width : inner.height;
    int changes = 0;
    for (int i = 1; i < length; i++)
        changes += wide ? colour_at(&inner, i, TILE) != colour_at(&inner, i - 1, TILE)
                        : colour_at(&inner, TILE, i) != colour_at(&inner, TILE, i - 1);
    return changes * 4 > length ? inner : *image;
}

bool crisp_image(const struct mixes *mixes, const struct image *whole, uint8_t *scratch,
                 size_t scratch_stride)
{
    const struct image inner = without_margins(&mixes->inks, whole), *image = &inner;
    struct painter painter = {.inks = &mixes->inks, .image = image};
    const struct survey *survey = &painter.survey;
    const bool surveyed = survey_image(&painter.survey, image);
    if (surveyed && survey->fill_count > 0) {
        for (int fill = 0; fill < survey->fill_count; fill++)
            painter.patterns[fill] = pattern_of(mixes, survey->fills[fill]);
        /* Every pixel is decided before any of its neighbours is painted over. */
        for (int row = 0; row < survey->rows; row++)
            for (int column = 0; column < survey->columns; column++)
                if (is_mixed(tile_at(survey, column, row)))
                    decide_tile(&painter, column, row, scratch, scratch_stride);
        for (int row = 0; row < survey->rows; row++)
            for (int column = 0; column < survey->columns; column++)
                paint_tile(&painter, column, row, scratch, scratch_stride);
    }
    free(survey->tiles);
    return surveyed;
}
