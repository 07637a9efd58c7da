#include "base/warnings.h"
#include "render/layout/arrange.h"

#define SMALLEST_FIT 8

static bool fits_its_box(const struct node *node)
{
    return node_length(node, KEY_SIZE).unit == UNIT_FIT;
}

static int most_lines(const struct node *node)
{
    return node_integer(node, KEY_MAX_LINES, G_MAXINT);
}

static bool wraps(const struct node *node)
{
    return node_integer(node, KEY_WRAP, true);
}

static struct span span_of(const struct node *node, const struct node *whole)
{
    const char *text = node_text(node, KEY_TEXT);
    return (struct span){
        text ? text : "", node->style,
        node_integer(node, KEY_UNDERLINE, node_integer(whole, KEY_UNDERLINE, false)),
        node_integer(node, KEY_STRIKE, node_integer(whole, KEY_STRIKE, false)),
        node_pixels(node, KEY_RISE, node->style.size, 0)};
}

static bool prepare(struct scene *scene, struct node *node)
{
    struct span *spans = scene_allocate(scene, node->child_count + 1, sizeof *spans);
    spans[0] = span_of(node, node);
    for (size_t i = 0; i < node->child_count; i++)
        spans[i + 1] = span_of(node->children[i], node);
    node->content = paragraph_new(scene, &node->style, spans, node->child_count + 1);
    return scene->text_bytes <= scene->context->limits.layout_bytes ||
           scene_fail(scene, node->path, NULL,
                      "the layout's texts come to over %lld bytes; show less",
                      (long long)scene->context->limits.layout_bytes);
}

static int smallest_size(const struct node *node)
{
    const int size =
        node_pixels(node, KEY_MIN_SIZE, node->style.size, MIN(SMALLEST_FIT, node->style.size));
    return CLAMP(size, 1, TEXT_SIZE_MOST);
}

static struct demand measure(struct scene *scene, struct node *node, enum axis axis)
{
    (void)scene;
    struct paragraph *paragraph = node->content;
    const int size = node->style.size;
    struct demand demand;
    if (axis == AXIS_X) {
        const bool one_line = !wraps(node) || most_lines(node) == 1;
        demand =
            (struct demand){paragraph->width, one_line ? 2 * size : paragraph->word_width, size};
    } else {
        paragraph_flow(paragraph, node_inside(node, AXIS_X), G_MAXINT, most_lines(node),
                       wraps(node));
        if (paragraph->lines->len == 0)
            return demand_exactly(0);
        const struct line *first = &g_array_index(paragraph->lines, struct line, 0);
        node->baseline = node->inset[SIDE_TOP] + first->baseline;
        const bool may_lose_lines = arrange_overflow(node) != OVERFLOW_WARN || fits_its_box(node);
        demand = (struct demand){paragraph->height,
                                 may_lose_lines ? first->height : paragraph->height, first->height};
    }
    if (fits_its_box(node))
        demand.snug = demand.squeezed = demand.snug * smallest_size(node) / size;
    return demand;
}

static bool fits_at(struct node *node, int size, struct box box)
{
    struct paragraph *paragraph = node->content;
    paragraph_set_size(paragraph, size);
    if (paragraph->word_width > box.width)
        return false;
    paragraph_flow(paragraph, box.width, box.height, most_lines(node), wraps(node));
    return !paragraph->cut_by_lines && !paragraph->cut_by_room && paragraph->height <= box.height;
}

static void choose_size(struct node *node, struct box box)
{
    int low = smallest_size(node);
    int high =
        MIN(node_pixels(node, KEY_MAX_SIZE, node->style.size, TEXT_SIZE_MOST), TEXT_SIZE_MOST);
    high = MIN(high, (int)(box.height / node->style.line_height) + 1);
    while (low < high) {
        const int middle = (low + high + 1) / 2;
        if (fits_at(node, middle, box))
            low = middle;
        else
            high = middle - 1;
    }
    paragraph_set_size(node->content, low);
}

static bool draw(struct scene *scene, struct node *node, const struct surface *surface,
                 struct box box)
{
    struct paragraph *paragraph = node->content;
    if (paragraph->text->len == 0 || node->style.colour.kind == COLOUR_NONE)
        return true;
    if (fits_its_box(node))
        choose_size(node, box);
    paragraph_flow(paragraph, box.width, box.height, most_lines(node), wraps(node));

    const struct line *first = &g_array_index(paragraph->lines, struct line, 0);
    const bool too_low = first->cap_height > box.height;
    const bool broken = paragraph->word_width > box.width && paragraph->lines->len > 1;
    if ((paragraph->cut_by_room || too_low || broken) && arrange_overflow(node) == OVERFLOW_WARN)
        warnings_array_add(scene->context->warnings,
                           "%s: the text overflows its box of %d x %d px%s; give it more room, a "
                           "smaller size, max_lines or \"size\": \"fit\"",
                           node->path, box.width, box.height,
                           paragraph->cut_by_room || too_low ? "" : ", so a word is broken");
    struct surface within = *surface;
    if (too_low || first->width > box.width)
        within.clip = box_intersect(surface->clip, box);
    const int spare = box.height - paragraph->height;
    const int valign =
        node_integer(node, KEY_VALIGN, fits_its_box(node) ? ALIGN_CENTER : ALIGN_START);
    box.y += valign == ALIGN_CENTER || spare < 0 ? spare / 2 : valign == ALIGN_END ? spare : 0;
    paragraph_draw(paragraph, &within, box, node->path);
    return true;
}

const struct behaviour text_behaviour = {prepare, measure, NULL, draw};
