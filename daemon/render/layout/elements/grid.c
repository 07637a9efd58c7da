#include "render/layout/elements/grid.h"

#include "render/layout/arrange.h"

#include <math.h>

struct cell {
    int first[2], span[2];
};

struct track {
    struct length size;
    struct demand demand;
    int position, extent;
};

struct grid {
    struct cell *cells;
    struct track *tracks[2];
    int counts[2];
};

/* The first place from `cell->first` on, in reading order, where it fits. */
static void find_place(struct cell *cell, const int *free_from, int columns)
{
    int *x = &cell->first[AXIS_X], *y = &cell->first[AXIS_Y];
    for (int run = 0; run < cell->span[AXIS_X];) {
        if (*x + cell->span[AXIS_X] > columns) {
            *x = run = 0;
            ++*y;
        } else if (free_from[*x + run] > *y) {
            *x += run + 1;
            run = 0;
        } else {
            run++;
        }
    }
}

void grid_prepare_with(struct scene *scene, struct node *node, const struct length *columns,
                       int column_count, const struct length *rows, int row_count)
{
    struct grid *grid = node->content = scene_allocate(scene, 1, sizeof *grid);
    grid->cells = scene_allocate(scene, node->child_count, sizeof *grid->cells);
    grid->counts[AXIS_X] = column_count;
    grid->counts[AXIS_Y] = row_count;
    int free_from[TRACKS_MOST] = {0}; /* by column: the first row that is free */
    struct cell cell = {0};
    for (size_t i = 0; i < node->child_count; i++) {
        node->children[i]->flow = AXIS_Y;
        cell.span[AXIS_X] = MIN(node_integer(node->children[i], KEY_COLUMN_SPAN, 1), column_count);
        cell.span[AXIS_Y] = node_integer(node->children[i], KEY_ROW_SPAN, 1);
        find_place(&cell, free_from, column_count);
        grid->cells[i] = cell;
        const int below = cell.first[AXIS_Y] + cell.span[AXIS_Y];
        for (int n = 0; n < cell.span[AXIS_X]; n++)
            free_from[cell.first[AXIS_X]++] = below;
        grid->counts[AXIS_Y] = MAX(grid->counts[AXIS_Y], below);
    }
    for (enum axis axis = AXIS_X; axis <= AXIS_Y; axis++) {
        grid->tracks[axis] =
            scene_allocate(scene, (size_t)grid->counts[axis], sizeof(struct track));
        for (int i = 0; i < (axis == AXIS_X ? column_count : row_count); i++)
            grid->tracks[axis][i].size = (axis == AXIS_X ? columns : rows)[i];
    }
}

static bool prepare(struct scene *scene, struct node *node)
{
    const struct units units = {scene->width, scene->height, node->style.size};
    struct length tracks[2][TRACKS_MOST];
    int counts[2] = {0};
    for (enum axis axis = AXIS_X; axis <= AXIS_Y; axis++) {
        const json_t *json = node_json(node, key_along(KEY_COLUMNS, axis));
        if (json && !value_parse_tracks(json, &units, tracks[axis], &counts[axis], scene->problem))
            return scene_blame(scene, node->path, NULL);
    }
    if (counts[AXIS_X] == 0) {
        /* With no columns given, it fills the rows that are, or comes out about square. */
        const double children = (double)node->child_count;
        const double wanted = ceil(counts[AXIS_Y] ? children / counts[AXIS_Y] : sqrt(children));
        counts[AXIS_X] = (int)CLAMP(wanted, 1, TRACKS_MOST);
        for (int i = 0; i < counts[AXIS_X]; i++)
            tracks[AXIS_X][i] = (struct length){1, UNIT_FRACTION, false};
    }
    grid_prepare_with(scene, node, tracks[AXIS_X], counts[AXIS_X], tracks[AXIS_Y], counts[AXIS_Y]);
    return true;
}

static int gap_of(const struct node *node, enum axis axis, int whole)
{
    return node_pixels(node, key_along(KEY_COLUMN_GAP, axis), whole,
                       node_pixels(node, KEY_GAP, whole, 0));
}

/* Rows that do not fit whole are left out, not cut. */
static bool drops_rows(const struct node *node, enum axis axis)
{
    return axis == AXIS_Y &&
           (node->element == ELEMENT_TABLE || arrange_overflow(node) == OVERFLOW_HIDE);
}

static int part_of(int pixels, int gap, int span)
{
    return (MAX(pixels - gap * (span - 1), 0) + span - 1) / span;
}

static struct demand measure(struct scene *scene, struct node *node, enum axis axis)
{
    (void)scene;
    const struct grid *grid = node->content;
    struct track *tracks = grid->tracks[axis];
    const int gap = gap_of(node, axis, 0);
    for (int i = 0; i < grid->counts[axis]; i++)
        tracks[i].demand = (struct demand){0};
    for (size_t i = 0; i < node->child_count; i++) {
        const int first = grid->cells[i].first[axis], span = grid->cells[i].span[axis];
        const struct demand whole = arrange_outer_demand(node->children[i], axis);
        const struct demand part = {part_of(whole.natural, gap, span),
                                    part_of(whole.snug, gap, span),
                                    part_of(whole.squeezed, gap, span)};
        for (int n = first; n < first + span; n++)
            tracks[n].demand = demand_max(tracks[n].demand, part);
    }
    /* Fractions keep their proportions, so the neediest sets the size of all. */
    double unit = 0;
    for (int i = 0; i < grid->counts[axis]; i++)
        if (tracks[i].size.unit == UNIT_FRACTION && tracks[i].size.amount > 0)
            unit = MAX(unit, tracks[i].demand.natural / (double)tracks[i].size.amount);
    struct demand total = {0};
    for (int i = 0; i < grid->counts[axis]; i++) {
        if (tracks[i].size.unit == UNIT_PIXELS)
            tracks[i].demand = demand_exactly(length_pixels(tracks[i].size, 0));
        if (tracks[i].size.unit == UNIT_FRACTION)
            tracks[i].demand.natural = (int)MIN(ceil(unit * tracks[i].size.amount), EXTENT_MOST);
        total = demand_sum(demand_sum(total, tracks[i].demand), demand_exactly(i ? gap : 0));
    }
    if (drops_rows(node, axis)) {
        total.snug = arrange_overflow(node) == OVERFLOW_WARN ? total.natural : 0;
        total.squeezed = 0;
    }
    return total;
}

static void share_tracks(const struct node *node, enum axis axis, struct share *shares, int room)
{
    const struct grid *grid = node->content;
    const struct track *tracks = grid->tracks[axis];
    bool fractions = false;
    int64_t natural = 0;
    for (int i = 0; i < grid->counts[axis]; i++) {
        shares[i] = (struct share){.demand = tracks[i].demand, .most = EXTENT_MOST};
        if (tracks[i].size.unit == UNIT_PERCENT)
            shares[i].demand = demand_exactly((int)(tracks[i].size.amount * (float)room / 100));
        if (tracks[i].size.unit == UNIT_FRACTION) {
            fractions = true;
            shares[i].grow = tracks[i].size.amount;
            shares[i].demand.snug = shares[i].demand.squeezed =
                MIN(shares[i].demand.squeezed, room / grid->counts[axis]);
        }
        natural += shares[i].demand.natural;
    }
    /* With no fraction to take the rest, the automatic tracks do: columns in proportion, rows
     * evenly. */
    for (int i = 0; i < grid->counts[axis]; i++) {
        if (tracks[i].size.unit != UNIT_AUTO)
            continue;
        if (drops_rows(node, axis)) {
            shares[i].demand = demand_exactly(shares[i].demand.natural);
        } else if (!fractions && natural <= room) {
            shares[i].grow = axis == AXIS_X ? shares[i].demand.natural + 1 : 1;
            shares[i].demand.snug = shares[i].demand.natural;
        }
    }
}

static void place(struct node *node, enum axis axis)
{
    const struct grid *grid = node->content;
    struct track *tracks = grid->tracks[axis];
    const int count = grid->counts[axis], inside = node_inside(node, axis),
              gap = gap_of(node, axis, inside);
    const int room = (int)MAX(inside - (int64_t)gap * MAX(count - 1, 0), 0);
    struct share *shares = g_new0(struct share, (size_t)count);
    share_tracks(node, axis, shares, room);
    arrange_shares(shares, (size_t)count, room);
    int at = 0;
    for (int i = 0; i < count; i++) {
        tracks[i].position = at;
        tracks[i].extent = shares[i].extent;
        node->excess[axis] = MAX(at + shares[i].extent - inside, 0);
        at = MIN(at + shares[i].extent + gap, EXTENT_MOST);
    }
    g_free(shares);
    for (size_t i = 0; i < node->child_count; i++) {
        struct node *child = node->children[i];
        const struct track *first = &tracks[grid->cells[i].first[axis]];
        const struct track *last = first + grid->cells[i].span[axis] - 1;
        const int end = last->position + last->extent;
        const int align =
            node_integer(child, KEY_ALIGN_SELF, node_integer(node, KEY_ALIGN, ALIGN_STRETCH));
        arrange_within(node, child, axis, first->position, end - first->position,
                       axis == AXIS_Y ? (enum align)align : ALIGN_STRETCH);
        child->hidden[axis] = drops_rows(node, axis) && end > inside;
    }
}

const struct behaviour grid_behaviour = {prepare, measure, place, NULL};
