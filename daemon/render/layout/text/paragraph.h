/* Styled text, shaped and broken into lines by Pango, and set on whole pixels. */
#pragma once

#include "render/layout/draw/surface.h"
#include "render/layout/scene.h"

#include <pango/pango.h>

#define TEXT_SIZE_MOST 2000
#define TEXT_SIZE_LEGIBLE 10

struct style {
    const struct family *family;
    struct colour colour;
    int size, weight, letter_spacing;
    bool italic;
    double line_height;
    enum align align;
};

struct span {
    const char *text;
    struct style style;
    bool underline, strike;
    int rise;
};

struct line {
    const PangoLayoutLine *glyphs;
    int width, height, baseline; /* the baseline from the line's top */
    int cap_height;
};

struct paragraph {
    struct scene *scene;
    struct style style;
    const struct span *spans;
    size_t span_count;
    size_t *ends; /* of each span in the text */
    GString *text;
    PangoLayout *layout, *last; /* `last` is a final line that ends in an ellipsis */
    int size;                   /* every span scales with it */
    int width, word_width;      /* unbroken, and of the widest part that cannot be broken */

    /* Set by paragraph_flow. */
    GArray *lines;
    int height;
    bool cut_by_lines, cut_by_room;
};

/* Owned by the scene; the spans must last as long. */
struct paragraph *paragraph_new(struct scene *scene, const struct style *style,
                                const struct span *spans, size_t count);
/* One piece of text on one line, flowed already. */
struct paragraph *paragraph_label(struct scene *scene, const struct style *style, const char *text);
void paragraph_set_size(struct paragraph *paragraph, int size);
/* Breaks it into at most so many lines within the room. There is always one line, if any text. */
void paragraph_flow(struct paragraph *paragraph, int width, int height, int most_lines, bool wrap);
/* A size or distance of one of its spans, at the paragraph's present size. */
int paragraph_scaled(const struct paragraph *paragraph, int pixels);
const struct span *paragraph_span_of(const struct paragraph *paragraph, const PangoGlyphItem *run);

/* From the top of the box. Warns of characters that no font has. */
void paragraph_draw(const struct paragraph *paragraph, const struct surface *surface,
                    struct box box, const char *path);
