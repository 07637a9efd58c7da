#include "render/layout/node.h"

struct node *node_new(struct scene *scene, enum element element, const char *path, size_t capacity)
{
    struct node *node = scene_allocate(scene, 1, sizeof *node + capacity * sizeof(struct value));
    node->element = element;
    node->path = path;
    return node;
}

const struct behaviour *node_behaviour(const struct node *node)
{
    static const struct behaviour of_a_part;
    static const struct behaviour *const behaviours[ELEMENT_TYPES] = {
        [ELEMENT_ROW] = &flex_behaviour,      [ELEMENT_COLUMN] = &flex_behaviour,
        [ELEMENT_GRID] = &grid_behaviour,     [ELEMENT_STACK] = &stack_behaviour,
        [ELEMENT_TEXT] = &text_behaviour,     [ELEMENT_ICON] = &icon_behaviour,
        [ELEMENT_IMAGE] = &image_behaviour,   [ELEMENT_LINE] = &line_behaviour,
        [ELEMENT_RECT] = &shape_behaviour,    [ELEMENT_CIRCLE] = &shape_behaviour,
        [ELEMENT_SPACER] = &spacer_behaviour, [ELEMENT_PROGRESS] = &progress_behaviour,
        [ELEMENT_TABLE] = &grid_behaviour,    [ELEMENT_CHART] = &chart_behaviour,
        [ELEMENT_QR] = &code_behaviour,       [ELEMENT_BARCODE] = &code_behaviour};
    return node->element < ELEMENT_TYPES ? behaviours[node->element] : &of_a_part;
}

void node_offer(struct node *node, enum key key, struct value value)
{
    if (node->slots[key])
        return;
    node->values[node->value_count++] = value;
    node->slots[key] = node->value_count;
}

const struct value *node_value(const struct node *node, enum key key)
{
    return node->slots[key] ? &node->values[node->slots[key] - 1] : NULL;
}

double node_number(const struct node *node, enum key key, double fallback)
{
    const struct value *value = node_value(node, key);
    return value ? value->number : fallback;
}

int node_integer(const struct node *node, enum key key, int fallback)
{
    return (int)node_number(node, key, fallback);
}

struct length node_length(const struct node *node, enum key key)
{
    const struct value *value = node_value(node, key);
    return value ? value->length : (struct length){0};
}

bool node_has_length(const struct node *node, enum key key)
{
    const enum unit unit = node_length(node, key).unit;
    return unit == UNIT_PIXELS || unit == UNIT_PERCENT;
}

int node_pixels(const struct node *node, enum key key, int whole, int fallback)
{
    return node_has_length(node, key) ? length_pixels(node_length(node, key), whole) : fallback;
}

struct colour node_colour(const struct node *node, enum key key, struct colour fallback)
{
    const struct value *value = node_value(node, key);
    return value && value->colour.kind != COLOUR_AUTO ? value->colour : fallback;
}

const json_t *node_json(const struct node *node, enum key key)
{
    const struct value *value = node_value(node, key);
    return value ? value->json : NULL;
}

const char *node_text(const struct node *node, enum key key)
{
    return json_string_value(node_json(node, key));
}

enum key key_along(enum key first, enum axis axis)
{
    return axis == AXIS_X ? first : first + 1;
}

int sides_before(const int sides[SIDES], enum axis axis)
{
    return sides[axis == AXIS_X ? SIDE_LEFT : SIDE_TOP];
}

int sides_both(const int sides[SIDES], enum axis axis)
{
    return sides_before(sides, axis) + sides[axis == AXIS_X ? SIDE_RIGHT : SIDE_BOTTOM];
}

int node_inside(const struct node *node, enum axis axis)
{
    return MAX(node->along[axis].extent - sides_both(node->inset, axis), 0);
}

int node_known_height(struct node *node)
{
    if (node->placed)
        return node_inside(node, AXIS_Y);
    if (node_length(node, KEY_HEIGHT).unit == UNIT_PIXELS)
        return MAX(node_pixels(node, KEY_HEIGHT, 0, 0) - sides_both(node->inset, AXIS_Y), 0);
    node->provisional |= !node_has_length(node, KEY_WIDTH);
    return -1;
}
