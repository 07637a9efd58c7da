/* Children one over another, each at its own place. */
#include "render/layout/arrange.h"

static struct demand measure(struct scene *scene, struct node *node, enum axis axis)
{
    (void)scene;
    struct demand total = {0};
    for (size_t i = 0; i < node->child_count; i++) {
        const struct node *child = node->children[i];
        const int offsets = node_pixels(child, key_along(KEY_X, axis), 0, 0) +
                            node_pixels(child, key_along(KEY_RIGHT, axis), 0, 0);
        total = demand_max(total,
                           demand_sum(arrange_outer_demand(child, axis), demand_exactly(offsets)));
    }
    return total;
}

static void place_child(struct node *node, struct node *child, enum axis axis)
{
    const int inside = node_inside(node, axis);
    const enum key start_key = key_along(KEY_X, axis), end_key = key_along(KEY_RIGHT, axis);
    const bool from_start = node_has_length(child, start_key),
               from_end = node_has_length(child, end_key);
    if (!from_start && !from_end) {
        const int align =
            node_integer(node, axis == AXIS_X ? KEY_JUSTIFY : KEY_ALIGN, ALIGN_STRETCH);
        const bool free_line = node_value(child, KEY_X2) || node_value(child, KEY_Y2);
        arrange_within(node, child, axis, 0, inside,
                       free_line ? ALIGN_STRETCH
                                 : (enum align)node_integer(child, KEY_ALIGN_SELF, align));
        return;
    }
    const int start = node_pixels(child, start_key, inside, 0),
              end = node_pixels(child, end_key, inside, 0);
    const int room = inside - start - end - sides_both(child->margin, axis);
    const struct share share = arrange_share_of(child, axis, inside);
    int extent = share.demand.natural;
    if (!node_has_length(child, key_along(KEY_WIDTH, axis))) {
        const bool fills =
            (from_start && from_end) || node_length(child, KEY_SIZE).unit == UNIT_FIT;
        extent = MIN(room, fills ? share.most : extent);
        extent = MAX(extent, share.demand.squeezed);
    }
    child->along[axis].extent = extent;
    child->along[axis].position =
        start + sides_before(child->margin, axis) + (from_start ? 0 : room - extent);
    node->excess[axis] = MAX(node->excess[axis], extent - room);
}

static void place(struct node *node, enum axis axis)
{
    for (size_t i = 0; i < node->child_count; i++)
        place_child(node, node->children[i], axis);
}

const struct behaviour stack_behaviour = {NULL, measure, place, NULL};
