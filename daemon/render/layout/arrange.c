#include "render/layout/arrange.h"

#include <math.h>

#define BISECTIONS 40

struct demand demand_exactly(int pixels)
{
    return (struct demand){pixels, pixels, pixels};
}

struct demand demand_sum(struct demand a, struct demand b)
{
    return (struct demand){CLAMP(a.natural + b.natural, 0, EXTENT_MOST),
                           CLAMP(a.snug + b.snug, 0, EXTENT_MOST),
                           CLAMP(a.squeezed + b.squeezed, 0, EXTENT_MOST)};
}

struct demand demand_max(struct demand a, struct demand b)
{
    return (struct demand){MAX(a.natural, b.natural), MAX(a.snug, b.snug),
                           MAX(a.squeezed, b.squeezed)};
}

static struct demand demand_within(struct demand demand, int least, int most)
{
    most = MAX(most, least);
    return (struct demand){CLAMP(demand.natural, least, most), CLAMP(demand.snug, least, most),
                           CLAMP(demand.squeezed, least, most)};
}

enum overflow arrange_overflow(const struct node *node)
{
    return (enum overflow)node_integer(node, KEY_OVERFLOW, OVERFLOW_WARN);
}

struct demand arrange_outer_demand(const struct node *child, enum axis axis)
{
    return demand_sum(child->along[axis].demand, demand_exactly(sides_both(child->margin, axis)));
}

/* From plenty to scarce: what gives way at each stage. */
enum stage { STAGE_GROW, STAGE_SHRINK, STAGE_SQUEEZE };

/* A share's extent when the stage has filled to `level`. Shrinking takes from the largest first. */
static double extent_at(const struct share *share, enum stage stage, double level)
{
    const struct demand *demand = &share->demand;
    if (stage == STAGE_SQUEEZE)
        return CLAMP(level, demand->squeezed, demand->snug);
    if (share->grow <= 0)
        return stage == STAGE_GROW ? demand->natural : CLAMP(level, demand->snug, demand->natural);
    return stage == STAGE_GROW
               ? CLAMP(level * share->grow, demand->snug, MAX(share->most, demand->snug))
               : demand->snug;
}

static double total_at(const struct share *shares, size_t count, enum stage stage, double level)
{
    double total = 0;
    for (size_t i = 0; i < count; i++)
        total += extent_at(&shares[i], stage, level);
    return total;
}

void arrange_shares(struct share *shares, size_t count, int room)
{
    enum stage stage = STAGE_GROW;
    while (stage < STAGE_SQUEEZE && total_at(shares, count, stage, 0) > room)
        stage++;
    double low = 0, high = 1000.0 * room;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *(total_at(shares, count, stage, middle) <= room ? &low : &high) = middle;
    }
    /* Rounding the running total leaves no pixel over, and keeps whole extents as they are. */
    double total = 0.5;
    for (size_t i = 0; i < count; i++) {
        const double before = floor(total);
        total += extent_at(&shares[i], stage, low);
        shares[i].extent = (int)(floor(total) - before);
    }
}

struct share arrange_share_of(const struct node *child, enum axis axis, int whole)
{
    const int least = node_pixels(child, key_along(KEY_MIN_WIDTH, axis), whole, 0);
    const int most = node_pixels(child, key_along(KEY_MAX_WIDTH, axis), whole, EXTENT_MOST);
    const int given = node_pixels(child, key_along(KEY_WIDTH, axis), whole, -1);
    const struct demand demand = given >= 0 ? demand_exactly(given) : child->along[axis].demand;
    return (struct share){.demand = demand_within(demand, least, most), .most = MAX(least, most)};
}

void arrange_within(struct node *parent, struct node *child, enum axis axis, int start, int room,
                    enum align align)
{
    const struct share share = arrange_share_of(child, axis, room);
    const int least = node_pixels(child, key_along(KEY_MIN_WIDTH, axis), room, 0);
    room -= sides_both(child->margin, axis);
    int extent = share.demand.natural;
    if (!node_has_length(child, key_along(KEY_WIDTH, axis))) {
        extent = align == ALIGN_STRETCH ? MIN(room, share.most) : MIN(room, extent);
        extent = MAX(extent, least);
    }
    const int spare = room - extent;
    parent->excess[axis] = MAX(parent->excess[axis], -spare);
    child->along[axis].extent = extent;
    child->along[axis].position = start + sides_before(child->margin, axis) +
                                  (align == ALIGN_CENTER ? spare / 2
                                   : align == ALIGN_END  ? spare
                                                         : 0);
}

/* As in CSS, a percentage on any side is of the parent's width. */
static void resolve_sides(struct node *node, enum key key, int whole, int sides[SIDES])
{
    const struct value *value = node_value(node, key);
    for (int side = 0; side < SIDES; side++) {
        sides[side] = value ? length_pixels(value->sides[side], whole) : 0;
        node->provisional |= value && value->sides[side].unit == UNIT_PERCENT;
    }
}

static bool is_container(const struct node *node)
{
    return node_behaviour(node)->place;
}

static void measure(struct scene *scene, struct node *node, enum axis axis, int parent_width)
{
    if (axis == AXIS_X) {
        const int width = node->placed ? node_inside(node, AXIS_X) : 0;
        resolve_sides(node, KEY_MARGIN, parent_width, node->margin);
        resolve_sides(node, KEY_BORDER, parent_width, node->border);
        resolve_sides(node, KEY_PADDING, parent_width, node->inset);
        for (int side = 0; side < SIDES; side++)
            node->inset[side] += node->border[side];
        parent_width = width;
    }
    for (size_t i = 0; is_container(node) && i < node->child_count; i++) {
        measure(scene, node->children[i], axis, parent_width);
        node->provisional |= node->children[i]->provisional;
    }
    struct demand demand = node_behaviour(node)->measure(scene, node, axis);
    demand.snug = MIN(demand.snug, demand.natural);
    demand.squeezed = MIN(demand.squeezed, demand.snug);
    demand = demand_sum(demand, demand_exactly(sides_both(node->inset, axis)));

    /* Percentages wait for the parent's size. */
    int pixels[3] = {-1, 0, EXTENT_MOST};
    static const enum key keys[] = {KEY_WIDTH, KEY_MIN_WIDTH, KEY_MAX_WIDTH};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        if (node_length(node, key_along(keys[i], axis)).unit == UNIT_PIXELS)
            pixels[i] = node_pixels(node, key_along(keys[i], axis), 0, 0);
    node->along[axis].demand =
        demand_within(pixels[0] >= 0 ? demand_exactly(pixels[0]) : demand, pixels[1], pixels[2]);
}

static void place(struct node *node, enum axis axis)
{
    node->excess[axis] = 0;
    node->placed |= axis == AXIS_Y;
    if (!is_container(node))
        return;
    for (size_t i = 0; i < node->child_count; i++)
        node->children[i]->hidden[axis] = false;
    node_behaviour(node)->place(node, axis);
    for (size_t i = 0; i < node->child_count; i++)
        place(node->children[i], axis);
}

void arrange(struct scene *scene, struct node *root)
{
    root->along[AXIS_X].extent = scene->width;
    root->along[AXIS_Y].extent = scene->height;
    /* A second round serves the few widths that follow from a height, such as a QR code's. */
    for (int round = 0; round < (root->provisional ? 2 : 1); round++) {
        for (enum axis axis = AXIS_X; axis <= AXIS_Y; axis++) {
            measure(scene, root, axis, scene->width);
            place(root, axis);
        }
    }
}
