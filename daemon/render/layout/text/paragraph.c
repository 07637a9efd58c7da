#include "render/layout/text/paragraph.h"

#include "render/layout/text/font.h"
#include "render/layout/text/fonts.h"

#include <math.h>
#include <string.h>

#define ELLIPSIS "\u2026"
#define SOFT_HYPHEN "\u00ad"
#define LEFT_TO_RIGHT "\u200e"
#define RIGHT_TO_LEFT "\u200f"
/* Pango's widths are ints of 1/1024 px. */
#define MOST_TOTAL_WIDTH 1900000

static void free_paragraph(void *data)
{
    struct paragraph *paragraph = data;
    g_clear_object(&paragraph->layout);
    g_clear_object(&paragraph->last);
    g_array_unref(paragraph->lines);
    g_string_free(paragraph->text, TRUE);
    g_free(paragraph);
}

/* Line ends of any system become one kind. Controls and skin tones have no picture in one ink. */
static void append_clean(struct paragraph *paragraph, const char *given, size_t most_bytes)
{
    /* A font may have "é" but no separate accent. */
    const char *end;
    g_utf8_validate_len(given, strnlen(given, most_bytes), &end);
    g_autofree char *composed = g_utf8_normalize(given, end - given, G_NORMALIZE_NFC);
    for (const char *text = composed; text && *text && paragraph->text->len < most_bytes;
         text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char(text);
        if (character == '\t')
            character = ' ';
        else if ((character == '\r' && text[1] != '\n') || character == 0x2028 ||
                 character == 0x2029)
            character = '\n';
        if ((g_unichar_iscntrl(character) && character != '\n') ||
            (character >= 0x1f3fb && character <= 0x1f3ff))
            continue;
        families_cover(paragraph->scene->fonts->families, character);
        g_string_append_unichar(paragraph->text, character);
    }
}

struct paragraph *paragraph_new(struct scene *scene, const struct style *style,
                                const struct span *spans, size_t count)
{
    struct paragraph *paragraph = g_new(struct paragraph, 1);
    *paragraph = (struct paragraph){.scene = scene,
                                    .style = *style,
                                    .spans = spans,
                                    .span_count = count,
                                    .ends = scene_allocate(scene, count, sizeof(size_t)),
                                    .text = g_string_new(""),
                                    .lines = g_array_new(FALSE, FALSE, sizeof(struct line))};
    /* More than this could never be on the display, and shaping it would only take time. */
    const size_t most_bytes = 1024 + (size_t)scene->width * (size_t)scene->height / 24;
    for (size_t i = 0; i < count; i++) {
        append_clean(paragraph, spans[i].text, most_bytes);
        paragraph->ends[i] = paragraph->text->len;
    }
    while (g_str_has_suffix(paragraph->text->str, "\n"))
        g_string_truncate(paragraph->text, paragraph->text->len - 1);
    scene->text_bytes += (int64_t)paragraph->text->len;
    paragraph_set_size(paragraph, style->size);
    return scene_own(scene, paragraph, free_paragraph);
}

struct paragraph *paragraph_label(struct scene *scene, const struct style *style, const char *text)
{
    struct span *span = scene_allocate(scene, 1, sizeof *span);
    *span = (struct span){.text = text, .style = *style};
    struct paragraph *label = paragraph_new(scene, style, span, 1);
    paragraph_flow(label, label->width, G_MAXINT, 1, false);
    return label;
}

int paragraph_scaled(const struct paragraph *paragraph, int pixels)
{
    const long scaled = lround((double)pixels * paragraph->size / paragraph->style.size);
    return (int)CLAMP(scaled, -TEXT_SIZE_MOST, TEXT_SIZE_MOST);
}

static int size_of(const struct paragraph *paragraph, const struct style *style)
{
    return MAX(paragraph_scaled(paragraph, style->size), MIN(style->size, TEXT_SIZE_LEGIBLE));
}

static void add_attribute(PangoAttrList *list, PangoAttribute *attribute, size_t from, size_t to)
{
    attribute->start_index = (guint)from;
    attribute->end_index = (guint)to;
    pango_attr_list_insert(list, attribute);
}

static void add_span(const struct paragraph *paragraph, PangoAttrList *list, size_t index,
                     size_t from, size_t to)
{
    const struct style *style = &paragraph->spans[index].style;
    PangoFontDescription *font = pango_font_description_new();
    pango_font_description_set_family_static(font, style->family->name);
    pango_font_description_set_absolute_size(font, size_of(paragraph, style) * PANGO_SCALE);
    pango_font_description_set_weight(font, (PangoWeight)style->weight);
    pango_font_description_set_style(font, style->italic ? PANGO_STYLE_ITALIC : PANGO_STYLE_NORMAL);
    add_attribute(list, pango_attr_font_desc_new(font), from, to);
    pango_font_description_free(font);
    if (style->letter_spacing)
        add_attribute(list, pango_attr_letter_spacing_new(style->letter_spacing * PANGO_SCALE),
                      from, to);
    /* The colour carries the span's number: it splits runs but does not disturb shaping. */
    if (index > 0)
        add_attribute(list, pango_attr_foreground_new((guint16)index, (guint16)(index >> 16), 0),
                      from, to);
}

const struct span *paragraph_span_of(const struct paragraph *paragraph, const PangoGlyphItem *run)
{
    for (const GSList *link = run->item->analysis.extra_attrs; link; link = link->next) {
        const PangoAttrColor *colour = pango_attribute_as_color(link->data);
        if (colour)
            return &paragraph->spans[colour->color.red | (size_t)colour->color.green << 16];
    }
    return &paragraph->spans[0];
}

/* Lays out the bytes from `from` to `to`, with `before` and `after` in the styles beside them. */
static PangoLayout *shape(const struct paragraph *paragraph, const char *before, size_t from,
                          size_t to, const char *after)
{
    g_autoptr(GString) text = g_string_new(before);
    g_autoptr(PangoAttrList) list = pango_attr_list_new();
    if (!strstr(paragraph->text->str, SOFT_HYPHEN))
        pango_attr_list_insert(list, pango_attr_insert_hyphens_new(FALSE));
    size_t start = 0, room = MOST_TOTAL_WIDTH;
    for (size_t i = 0; i < paragraph->span_count && room > 0; i++) {
        if (paragraph->ends[i] <= from)
            continue;
        const struct style *style = &paragraph->spans[i].style;
        const size_t widest =
            2 * (size_t)size_of(paragraph, style) + (size_t)MAX(style->letter_spacing, 0);
        const char *at = paragraph->text->str + from, *end;
        const size_t whole = MIN(paragraph->ends[i], to) - from;
        g_utf8_validate_len(at, MIN(whole, room / widest), &end);
        const size_t length = (size_t)(end - at);
        room = length < whole ? 0 : room - length * widest;
        g_string_append_len(text, at, (gssize)length);
        from += length;
        add_span(paragraph, list, i, start, from >= to ? PANGO_ATTR_INDEX_TO_TEXT_END : text->len);
        start = text->len;
        if (from >= to)
            break;
    }
    g_string_append(text, after);
    PangoLayout *layout = pango_layout_new(paragraph->scene->fonts->context);
    pango_layout_set_text(layout, text->str, (int)text->len);
    pango_layout_set_attributes(layout, list);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    return layout;
}

static int width_of(const PangoLayoutLine *line)
{
    int width = 0;
    for (const GSList *link = line->runs; link; link = link->next)
        width += pango_glyph_string_get_width(((PangoGlyphItem *)link->data)->glyphs);
    return PANGO_PIXELS_CEIL(width);
}

/* The widest stretch between two places where a line may break, less its trailing space. */
static int widest_word(PangoLayout *layout)
{
    int count, widest = 0, word = 0;
    const PangoLogAttr *marks = pango_layout_get_log_attrs_readonly(layout, &count);
    const char *text = pango_layout_get_text(layout);
    int *widths = g_new0(int, (size_t)count + 1);
    const char *at = text;
    long offset = 0;
    for (const GSList *line = pango_layout_get_lines_readonly(layout); line; line = line->next) {
        for (const GSList *link = ((PangoLayoutLine *)line->data)->runs; link; link = link->next) {
            PangoGlyphItem *run = link->data;
            offset += g_utf8_pointer_to_offset(at, text + run->item->offset);
            at = text + run->item->offset;
            pango_glyph_item_get_logical_widths(run, text, widths + offset);
        }
    }
    for (int i = 0; i + 1 < count; i++) {
        word = (marks[i].is_line_break ? 0 : word) + widths[i];
        if (!marks[i].is_white)
            widest = MAX(widest, word);
    }
    g_free(widths);
    return PANGO_PIXELS_CEIL(widest);
}

void paragraph_set_size(struct paragraph *paragraph, int size)
{
    if (paragraph->layout && paragraph->size == size)
        return;
    paragraph->size = size;
    g_array_set_size(paragraph->lines, 0);
    g_clear_object(&paragraph->layout);
    paragraph->layout = shape(paragraph, "", 0, paragraph->text->len, "");
    paragraph->width = 0;
    for (const GSList *line = pango_layout_get_lines_readonly(paragraph->layout); line;
         line = line->next)
        paragraph->width = MAX(paragraph->width, width_of(line->data));
    paragraph->word_width = widest_word(paragraph->layout);
}

/* Capitals are centred in the line, so that text looks centred in any box, in any font. */
static struct line measure_line(const struct paragraph *paragraph, const PangoLayoutLine *glyphs)
{
    const struct style *style = &paragraph->style;
    int size = glyphs->runs ? 0 : paragraph->size;
    for (const GSList *link = glyphs->runs; link; link = link->next) {
        const struct style *own = &paragraph_span_of(paragraph, link->data)->style;
        if (size_of(paragraph, own) > size) {
            size = size_of(paragraph, own);
            style = own;
        }
    }
    PangoFont *font =
        fonts_get(paragraph->scene->fonts, style->family, size, style->weight, style->italic);
    const int height = (int)lround(size * paragraph->style.line_height);
    const int cap_height = font ? font_cap_height(font) : size;
    return (struct line){glyphs, width_of(glyphs), height, (height + cap_height) / 2, cap_height};
}

/* Replaces the last line by the rest of its paragraph, cut short with an ellipsis. */
static void end_with_ellipsis(struct paragraph *paragraph, int width)
{
    struct line *line = &g_array_index(paragraph->lines, struct line, paragraph->lines->len - 1);
    const char *text = paragraph->text->str;
    const size_t from = (size_t)line->glyphs->start_index;
    size_t to = from + strcspn(text + from, "\n");
    const bool ends_paragraph = text[to] == '\n';
    const bool reversed = line->glyphs->resolved_dir == PANGO_DIRECTION_RTL;
    while (to > from && text[to - 1] == ' ')
        to--;
    if (to == from)
        return;
    paragraph->last = shape(paragraph, reversed ? RIGHT_TO_LEFT : LEFT_TO_RIGHT, from, to,
                            ends_paragraph ? ELLIPSIS : "");
    pango_layout_set_width(paragraph->last, width * PANGO_SCALE);
    pango_layout_set_ellipsize(paragraph->last, PANGO_ELLIPSIZE_END);
    line->glyphs = pango_layout_get_line_readonly(paragraph->last, 0);
    line->width = width_of(line->glyphs);
}

void paragraph_flow(struct paragraph *paragraph, int width, int height, int most_lines, bool wrap)
{
    const bool narrow = width < paragraph->width;
    width = CLAMP(width, 1, MOST_TOTAL_WIDTH);
    g_clear_object(&paragraph->last);
    g_array_set_size(paragraph->lines, 0);
    paragraph->height = 0;
    paragraph->cut_by_lines = paragraph->cut_by_room = false;
    if (paragraph->text->len == 0)
        return;
    pango_layout_set_width(paragraph->layout, narrow ? width * PANGO_SCALE : -1);
    pango_layout_set_ellipsize(paragraph->layout,
                               wrap ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_END);
    for (const GSList *link = pango_layout_get_lines_readonly(paragraph->layout); link;
         link = link->next) {
        const struct line line = measure_line(paragraph, link->data);
        /* The space below the last line's descenders may be missed. */
        const int reach = paragraph->height + MIN(line.height, line.baseline + line.cap_height / 3);
        paragraph->cut_by_lines = (int)paragraph->lines->len == most_lines;
        paragraph->cut_by_room =
            !paragraph->cut_by_lines && paragraph->lines->len > 0 && reach > height;
        if (paragraph->cut_by_lines || paragraph->cut_by_room) {
            end_with_ellipsis(paragraph, width);
            return;
        }
        g_array_append_val(paragraph->lines, line);
        paragraph->height += line.height;
    }
    paragraph->cut_by_lines = narrow && !wrap;
}
