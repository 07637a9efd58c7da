/* Rows and columns. */
#include "render/layout/arrange.h"

static enum axis main_axis(const struct node *node)
{
    return node->element == ELEMENT_ROW ? AXIS_X : AXIS_Y;
}

static bool prepare(struct scene *scene, struct node *node)
{
    const int direction = node_integer(node, KEY_DIRECTION, -1);
    if (direction == DIRECTION_AUTO)
        node->element = scene->width > scene->height ? ELEMENT_ROW : ELEMENT_COLUMN;
    else if (direction >= 0)
        node->element = direction == DIRECTION_ROW ? ELEMENT_ROW : ELEMENT_COLUMN;
    for (size_t i = 0; i < node->child_count; i++)
        node->children[i]->flow = main_axis(node);
    return true;
}

static enum align align_of(const struct node *node, const struct node *child)
{
    /* A rule would have no length at all unless it stretched. */
    const bool rule = child->element == ELEMENT_LINE &&
                      !node_has_length(child, key_along(KEY_WIDTH, !main_axis(node)));
    const int align = rule ? ALIGN_STRETCH : node_integer(node, KEY_ALIGN, ALIGN_STRETCH);
    return (enum align)node_integer(child, KEY_ALIGN_SELF, align);
}

/* From the top of its margin. What has no text stands on the line. */
static int baseline_of(const struct node *child)
{
    return child->margin[SIDE_TOP] +
           (child->baseline ? child->baseline : child->along[AXIS_Y].demand.natural);
}

static int common_baseline(const struct node *node)
{
    int lowest = 0;
    for (size_t i = 0; node->element == ELEMENT_ROW && i < node->child_count; i++)
        if (align_of(node, node->children[i]) == ALIGN_BASELINE)
            lowest = MAX(lowest, baseline_of(node->children[i]));
    return lowest;
}

static struct demand measure(struct scene *scene, struct node *node, enum axis axis)
{
    (void)scene;
    const int gap = node_pixels(node, KEY_GAP, 0, 0);
    const int baseline = axis == AXIS_Y ? common_baseline(node) : 0;
    struct demand total = {0};
    for (size_t i = 0; i < node->child_count; i++) {
        const struct node *child = node->children[i];
        struct demand demand = arrange_outer_demand(child, axis);
        if (baseline && align_of(node, child) == ALIGN_BASELINE)
            demand = demand_sum(demand, demand_exactly(baseline - baseline_of(child)));
        total = axis == main_axis(node)
                    ? demand_sum(demand_sum(total, demand), demand_exactly(i ? gap : 0))
                    : demand_max(total, demand);
    }
    if (axis == AXIS_Y && node->child_count > 0 && (baseline || node->children[0]->baseline))
        node->baseline =
            node->inset[SIDE_TOP] + (baseline ? baseline : baseline_of(node->children[0]));
    if (axis == main_axis(node) && arrange_overflow(node) != OVERFLOW_WARN)
        total.snug = total.squeezed = 0;
    return total;
}

/* Some elements are there to fill room, unless they are given a size. */
static double grow_of(const struct node *child, enum axis axis)
{
    const bool filler =
        (child->element == ELEMENT_SPACER && !node_value(child, KEY_SIZE)) ||
        child->element == ELEMENT_CHART || (child->element == ELEMENT_PROGRESS && axis == AXIS_X) ||
        (child->element == ELEMENT_TEXT && node_length(child, KEY_SIZE).unit == UNIT_FIT);
    return node_number(child, KEY_GROW,
                       filler && !node_has_length(child, key_along(KEY_WIDTH, axis)));
}

/* How many children fit whole. One that hides its own children may take what is left. */
static size_t count_fitting(const struct node *node, struct share *shares, int room, int gap)
{
    const enum axis axis = main_axis(node);
    for (size_t i = 0; i < node->child_count; i++) {
        const struct node *child = node->children[i];
        struct demand *demand = &shares[i].demand;
        room -= sides_both(child->margin, axis) + (i ? gap : 0);
        const int wanted = shares[i].grow > 0 ? demand->snug : demand->natural;
        if (wanted > room) {
            const bool partial = i == 0 || (arrange_overflow(child) == OVERFLOW_HIDE && room > 0);
            return i + partial;
        }
        demand->snug = demand->squeezed = wanted;
        room -= wanted;
    }
    return node->child_count;
}

/* The spare room that lies before child `index`. */
static int spare_before(enum align justify, int spare, size_t index, size_t count)
{
    const int64_t i = (int64_t)index, n = (int64_t)count;
    switch (justify) {
    case ALIGN_CENTER:
        return spare / 2;
    case ALIGN_END:
        return spare;
    case ALIGN_BETWEEN:
        return n > 1 ? (int)(spare * i / (n - 1)) : 0;
    case ALIGN_AROUND:
        return (int)(spare * (2 * i + 1) / (2 * n));
    case ALIGN_EVENLY:
        return (int)(spare * (i + 1) / (n + 1));
    default:
        return 0;
    }
}

static int gaps_of(size_t count, int gap)
{
    return (int)MIN(((int64_t)MAX(count, 1) - 1) * gap, EXTENT_MOST);
}

static void place_along(struct node *node, enum axis axis)
{
    const int inside = node_inside(node, axis), gap = node_pixels(node, KEY_GAP, inside, 0);
    size_t count = node->child_count;
    struct share *shares = g_new0(struct share, count);
    for (size_t i = 0; i < count; i++) {
        shares[i] = arrange_share_of(node->children[i], axis, MAX(inside - gaps_of(count, gap), 0));
        shares[i].grow = grow_of(node->children[i], axis);
    }
    if (arrange_overflow(node) == OVERFLOW_HIDE)
        count = count_fitting(node, shares, inside, gap);
    int64_t room = inside - gaps_of(count, gap);
    for (size_t i = 0; i < count; i++)
        room -= sides_both(node->children[i]->margin, axis);
    arrange_shares(shares, count, (int)CLAMP(room, 0, EXTENT_MOST));
    for (size_t i = 0; i < count; i++)
        room -= shares[i].extent;
    /* Percentages that add up to 100 may each round up. */
    if (room < 0 && -room <= (int64_t)count / 2) {
        for (size_t i = 0; i < count && room < 0; i++) {
            const bool rounded =
                node_length(node->children[i], key_along(KEY_WIDTH, axis)).relative;
            shares[i].extent -= rounded && shares[i].extent > 0;
            room += rounded;
        }
    }
    node->excess[axis] = (int)CLAMP(-room, 0, EXTENT_MOST);

    const enum align justify = (enum align)node_integer(node, KEY_JUSTIFY, ALIGN_START);
    int at = 0;
    for (size_t i = 0; i < node->child_count; i++) {
        struct node *child = node->children[i];
        child->hidden[axis] = i >= count;
        child->along[axis].extent = i < count ? shares[i].extent : 0;
        child->along[axis].position =
            at + sides_before(child->margin, axis) +
            spare_before(justify, (int)CLAMP(room, 0, EXTENT_MOST), i, MAX(count, 1));
        at += child->along[axis].extent + sides_both(child->margin, axis) + gap;
        at = CLAMP(at, -EXTENT_MOST, EXTENT_MOST);
    }
    g_free(shares);
}

static void place(struct node *node, enum axis axis)
{
    if (axis == main_axis(node)) {
        place_along(node, axis);
        return;
    }
    const int baseline = axis == AXIS_Y ? common_baseline(node) : 0;
    for (size_t i = 0; i < node->child_count; i++) {
        struct node *child = node->children[i];
        const enum align align = align_of(node, child);
        const int drop = baseline && align == ALIGN_BASELINE ? baseline - baseline_of(child) : 0;
        if (!child->hidden[main_axis(node)] || axis == AXIS_X)
            arrange_within(node, child, axis, drop, MAX(node_inside(node, axis) - drop, 0), align);
    }
}

const struct behaviour flex_behaviour = {prepare, measure, place, NULL};
