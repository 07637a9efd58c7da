/* Every element and key. Validation, spelling hints and the JSON Schema all read this table. */
#pragma once

#include "base/problem.h"

#include <stdint.h>

enum element {
    ELEMENT_ROW,
    ELEMENT_COLUMN,
    ELEMENT_GRID,
    ELEMENT_STACK,
    ELEMENT_TEXT,
    ELEMENT_ICON,
    ELEMENT_IMAGE,
    ELEMENT_LINE,
    ELEMENT_RECT,
    ELEMENT_CIRCLE,
    ELEMENT_SPACER,
    ELEMENT_PROGRESS,
    ELEMENT_TABLE,
    ELEMENT_CHART,
    ELEMENT_QR,
    ELEMENT_BARCODE,
    ELEMENT_TYPES,
    /* Parts of a text, a chart and a table: objects with keys, but no type. */
    PART_SPAN = ELEMENT_TYPES,
    PART_SERIES,
    PART_FIELD,
    ELEMENT_KINDS
};

#define ON(element) (UINT32_C(1) << (element))
#define ON_ROOT ON(ELEMENT_KINDS)

enum value_kind {
    VALUE_TEXT,
    VALUE_NUMBER,
    VALUE_INTEGER,
    VALUE_BOOLEAN,
    VALUE_CHOICE,
    VALUE_LENGTH,
    VALUE_OFFSET, /* a length that may be negative */
    VALUE_SIZE,   /* a length, or "fit" */
    VALUE_TRACK,  /* a length, "auto" or "2fr" */
    VALUE_TRACKS,
    VALUE_SIDES,
    VALUE_BORDER,
    VALUE_COLOUR,
    VALUE_WEIGHT,
    VALUE_LIST,
    VALUE_NUMBERS,
    VALUE_PICTURE_OPTION,
    /* The rest shape the tree, or are read by others. */
    VALUE_TYPE,
    VALUE_CHILDREN,
    VALUE_PARTS,
    VALUE_EXPRESSION,
    VALUE_NAME,
    VALUE_VARIABLES,
    VALUE_VERBATIM
};

/* clang-format off */
enum key {
    KEY_TYPE, KEY_IF, KEY_REPEAT, KEY_AS, KEY_LET,
    KEY_DATA, KEY_LANGUAGE, KEY_TIMEZONE, KEY_TITLE, KEY_SCHEMA, KEY_REFRESH, KEY_SOURCES, KEY_TEMPLATE,
    KEY_SETTINGS, KEY_REDRAW_AT, KEY_ALLOW_BLANK,
    /* Pairs are in the order of the axes, so that KEY_WIDTH + axis is a key. */
    KEY_WIDTH, KEY_HEIGHT, KEY_MIN_WIDTH, KEY_MIN_HEIGHT, KEY_MAX_WIDTH, KEY_MAX_HEIGHT,
    KEY_X, KEY_Y, KEY_RIGHT, KEY_BOTTOM, KEY_COLUMN_SPAN, KEY_ROW_SPAN,
    KEY_COLUMNS, KEY_ROWS, KEY_COLUMN_GAP, KEY_ROW_GAP,
    KEY_GROW, KEY_ALIGN_SELF, KEY_PADDING, KEY_MARGIN, KEY_BACKGROUND, KEY_BORDER,
    KEY_BORDER_COLOR, KEY_RADIUS, KEY_OVERFLOW,
    KEY_COLOR, KEY_SIZE, KEY_FONT, KEY_WEIGHT, KEY_BOLD, KEY_ITALIC, KEY_LINE_HEIGHT,
    KEY_LETTER_SPACING, KEY_TEXT_ALIGN,
    KEY_CHILDREN, KEY_GAP, KEY_ALIGN, KEY_JUSTIFY, KEY_DIRECTION,
    KEY_TEXT, KEY_SPANS, KEY_MIN_SIZE, KEY_MAX_SIZE, KEY_OWN_ALIGN, KEY_VALIGN, KEY_MAX_LINES,
    KEY_WRAP, KEY_UNDERLINE, KEY_STRIKE, KEY_RISE, KEY_NAME,
    KEY_SRC, KEY_ASSET, KEY_URL, KEY_SOURCE, KEY_FIT, KEY_DITHER, KEY_ROTATE, KEY_BRIGHTNESS,
    KEY_CONTRAST, KEY_SATURATION, KEY_SHARPEN, KEY_INKS, KEY_PAGE,
    KEY_THICKNESS, KEY_STYLE, KEY_X1, KEY_Y1, KEY_X2, KEY_Y2, KEY_FILL, KEY_VALUE, KEY_MIN, KEY_MAX,
    KEY_RECORDS, KEY_FIELDS, KEY_HEADER, KEY_HEADER_COLOR, KEY_HEADER_BACKGROUND, KEY_STRIPE,
    KEY_RULE, KEY_CELL_PADDING, KEY_FIELD_TITLE, KEY_FIELD_KEY, KEY_FIELD_WIDTH,
    KEY_KIND, KEY_VALUES, KEY_SERIES, KEY_SERIES_NAME, KEY_LABELS, KEY_UNIT, KEY_AXES, KEY_GRID,
    KEY_CONTENT, KEY_LEVEL, KEY_FORMAT, KEY_SHOW_TEXT,
    KEY_COUNT
};
/* clang-format on */

/* What the words of the VALUE_CHOICE keys stand for. */
enum align {
    ALIGN_START,
    ALIGN_CENTER,
    ALIGN_END,
    ALIGN_STRETCH,
    ALIGN_BASELINE,
    ALIGN_LEFT,
    ALIGN_RIGHT,
    ALIGN_BETWEEN,
    ALIGN_AROUND,
    ALIGN_EVENLY
};
enum overflow { OVERFLOW_WARN, OVERFLOW_CLIP, OVERFLOW_HIDE };
enum direction { DIRECTION_ROW, DIRECTION_COLUMN, DIRECTION_AUTO };
enum stroke { STROKE_SOLID, STROKE_DASHED, STROKE_DOTTED };
enum chart_kind { CHART_LINE, CHART_BAR, CHART_SPARKLINE };
enum code_format { CODE_128, CODE_EAN13, CODE_EAN8, CODE_UPCA, CODE_DATAMATRIX, CODE_QR };

/* Lists of words end with a NULL name. */
struct word {
    const char *name;
    int meaning;
};

struct key_rule {
    const char *name;
    const char *aliases; /* separated by spaces */
    enum value_kind kind;
    uint32_t elements;
    const char *description;
    const struct word *words;
    double least, most; /* of a number; both 0 for any */
};

struct element_rule {
    const char *name, *aliases, *description;
};

extern const struct key_rule key_rules[KEY_COUNT];
extern const struct element_rule element_rules[ELEMENT_KINDS];

/* Equal but for letter case, spaces, '-' and '_'. */
bool grammar_same_word(const char *a, const char *b);
bool grammar_is_comment(const char *key);
/* Each sets a problem with the nearest spelling when it finds nothing. */
bool grammar_find_element(const char *name, enum element *element, struct problem *problem);
bool grammar_find_key(const char *name, enum element element, bool root, enum key *key,
                      struct problem *problem);
bool grammar_find_word(const char *name, const struct word *words, int *meaning,
                       struct problem *problem);
/* What the entries of a VALUE_PARTS key are. */
enum element grammar_part_of(enum key key);

/* A new JSON Schema. */
json_t *grammar_schema(void);
