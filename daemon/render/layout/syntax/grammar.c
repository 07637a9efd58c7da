#include "render/layout/syntax/grammar.h"

#include <stddef.h>

#define EVERY (ON(ELEMENT_TYPES) - 1)
#define FLEX (ON(ELEMENT_ROW) | ON(ELEMENT_COLUMN))
#define GRID ON(ELEMENT_GRID)
#define CONTAINERS (FLEX | GRID | ON(ELEMENT_STACK))
#define PARTS (ON(PART_SPAN) | ON(PART_SERIES) | ON(PART_FIELD))
#define FIELD ON(PART_FIELD)
#define BOXES (EVERY | FIELD)
#define STYLED (BOXES | ON(PART_SPAN))
#define TEXTS (ON(ELEMENT_TEXT) | FIELD)
#define IMAGE ON(ELEMENT_IMAGE)
#define LINE ON(ELEMENT_LINE)
#define TABLE ON(ELEMENT_TABLE)
#define CHART ON(ELEMENT_CHART)
#define PLOTS (CHART | ON(PART_SERIES))
#define RANGES (CHART | ON(ELEMENT_PROGRESS))

/* clang-format off */
#define CENTER {"center", ALIGN_CENTER}, {"centre", ALIGN_CENTER}, {"middle", ALIGN_CENTER}
#define PLACES {"start", ALIGN_START}, CENTER, {"end", ALIGN_END}, \
    {"left", ALIGN_START}, {"top", ALIGN_START}, {"flex-start", ALIGN_START}, \
    {"right", ALIGN_END}, {"bottom", ALIGN_END}, {"flex-end", ALIGN_END}

static const struct word aligns[] = {
    {"stretch", ALIGN_STRETCH}, PLACES, {"baseline", ALIGN_BASELINE}, {0}};
static const struct word justifies[] = {
    PLACES, {"space-between", ALIGN_BETWEEN}, {"space-around", ALIGN_AROUND},
    {"space-evenly", ALIGN_EVENLY}, {"between", ALIGN_BETWEEN}, {"around", ALIGN_AROUND},
    {"evenly", ALIGN_EVENLY}, {0}};
static const struct word text_aligns[] = {
    {"start", ALIGN_START}, {"left", ALIGN_LEFT}, CENTER, {"right", ALIGN_RIGHT},
    {"end", ALIGN_END}, {0}};
static const struct word valigns[] = {
    {"top", ALIGN_START}, CENTER, {"bottom", ALIGN_END}, {"start", ALIGN_START},
    {"end", ALIGN_END}, {0}};
static const struct word overflows[] = {
    {"warn", OVERFLOW_WARN}, {"clip", OVERFLOW_CLIP}, {"hide", OVERFLOW_HIDE},
    {"hidden", OVERFLOW_CLIP}, {"ellipsis", OVERFLOW_CLIP}, {0}};
static const struct word directions[] = {
    {"row", DIRECTION_ROW}, {"column", DIRECTION_COLUMN}, {"auto", DIRECTION_AUTO},
    {"horizontal", DIRECTION_ROW}, {"vertical", DIRECTION_COLUMN}, {0}};
static const struct word weights[] = {
    {"thin", 100}, {"light", 300}, {"normal", 400}, {"regular", 400}, {"medium", 500},
    {"semibold", 600}, {"bold", 700}, {"extrabold", 800}, {"black", 900}, {0}};
static const struct word strokes[] = {
    {"solid", STROKE_SOLID}, {"dashed", STROKE_DASHED}, {"dotted", STROKE_DOTTED}, {0}};
static const struct word chart_kinds[] = {
    {"line", CHART_LINE}, {"bar", CHART_BAR}, {"sparkline", CHART_SPARKLINE}, {0}};
static const struct word levels[] = {{"L", 1}, {"M", 2}, {"Q", 3}, {"H", 4}, {0}};
static const struct word formats[] = {
    {"code128", CODE_128}, {"ean13", CODE_EAN13}, {"ean8", CODE_EAN8}, {"upca", CODE_UPCA},
    {"datamatrix", CODE_DATAMATRIX}, {"upc", CODE_UPCA}, {"qr", CODE_QR}, {0}};

const struct element_rule element_rules[ELEMENT_KINDS] = {
    [ELEMENT_ROW] = {"row", "hbox", "Children side by side"},
    [ELEMENT_COLUMN] = {"column", "col vbox box", "Children one below another"},
    [ELEMENT_GRID] = {"grid", "", "Children in cells"},
    [ELEMENT_STACK] = {"stack", "", "Children one over another"},
    [ELEMENT_TEXT] = {"text", "label", "Text that wraps"},
    [ELEMENT_ICON] = {"icon", "", "A Material Design icon"},
    [ELEMENT_IMAGE] = {"image", "img picture", "A dithered picture"},
    [ELEMENT_LINE] = {"line", "divider", "A rule, or a free line in a stack"},
    [ELEMENT_RECT] = {"rect", "rectangle", "A rectangle"},
    [ELEMENT_CIRCLE] = {"circle", "", "A circle"},
    [ELEMENT_SPACER] = {"spacer", "", "Empty space"},
    [ELEMENT_PROGRESS] = {"progress", "", "A partly filled bar"},
    [ELEMENT_TABLE] = {"table", "", "Rows of data under titles"},
    [ELEMENT_CHART] = {"chart", "", "A line chart, bar chart or sparkline"},
    [ELEMENT_QR] = {"qr", "qrcode", "A QR code"},
    [ELEMENT_BARCODE] = {"barcode", "", "A barcode or Data Matrix"},
    [PART_SPAN] = {"span", "", "A styled piece of a text"},
    [PART_SERIES] = {"series", "", "One line or set of bars"},
    [PART_FIELD] = {"table-column", "", "One column of a table"},
};

#define RULE(key, name_, aliases_, kind_, elements_, ...) \
    [KEY_##key] = {.name = name_, .aliases = aliases_, .kind = VALUE_##kind_, \
                   .elements = elements_, .description = __VA_ARGS__}

const struct key_rule key_rules[KEY_COUNT] = {
    RULE(TYPE, "type", "", TYPE, EVERY, "The element"),
    RULE(IF, "if", "", EXPRESSION, EVERY | PARTS, "Left out when false, null, 0 or empty"),
    RULE(REPEAT, "repeat", "", EXPRESSION, EVERY | PARTS, "One copy for each entry, as $item"),
    RULE(AS, "as", "", NAME, EVERY | PARTS, "Another name for $item"),
    RULE(LET, "let", "", VARIABLES, EVERY | PARTS, "Variables for this and its descendants"),

    RULE(DATA, "data", "", VERBATIM, ON_ROOT, "What expressions see as ."),
    RULE(LANGUAGE, "language", "lang locale", TEXT, ON_ROOT, "In place of the sign's, as en-GB"),
    RULE(TIMEZONE, "timezone", "tz", TEXT, ON_ROOT, "In place of the sign's, as Europe/Oslo"),
    RULE(TITLE, "title", "", VERBATIM, ON_ROOT, "A name for people; not drawn"),
    RULE(SCHEMA, "$schema", "", VERBATIM, ON_ROOT, "Where editors find this schema"),
    RULE(REFRESH, "refresh", "", VERBATIM, ON_ROOT, "A dashboard's interval or cron expression"),
    RULE(SOURCES, "sources", "", VERBATIM, ON_ROOT, "A dashboard's sources of data, by name"),
    RULE(TEMPLATE, "template", "", VERBATIM, ON_ROOT, "The shipped dashboard it is made from"),
    RULE(SETTINGS, "settings", "", VERBATIM, ON_ROOT, "The settings of that template"),
    RULE(REDRAW_AT, "redraw_at", "", EXPRESSION, ON_ROOT, "The times when the picture will change"),
    RULE(ALLOW_BLANK, "allow_blank", "", BOOLEAN, ON_ROOT, "All white is no sign of missing data"),

    RULE(WIDTH, "width", "w", LENGTH, EVERY, "Outer width"),
    RULE(HEIGHT, "height", "h", LENGTH, EVERY, "Outer height"),
    RULE(MIN_WIDTH, "min_width", "", LENGTH, BOXES, "Least width"),
    RULE(MIN_HEIGHT, "min_height", "", LENGTH, BOXES, "Least height"),
    RULE(MAX_WIDTH, "max_width", "", LENGTH, BOXES, "Greatest width"),
    RULE(MAX_HEIGHT, "max_height", "", LENGTH, BOXES, "Greatest height"),
    RULE(X, "x", "left", OFFSET, EVERY, "Distance from the stack's left"),
    RULE(Y, "y", "top", OFFSET, EVERY, "Distance from the stack's top"),
    RULE(RIGHT, "right", "", OFFSET, EVERY, "Distance from the stack's right"),
    RULE(BOTTOM, "bottom", "", OFFSET, EVERY, "Distance from the stack's bottom"),
    RULE(COLUMN_SPAN, "column_span", "colspan", INTEGER, EVERY, "Grid columns covered",
         .least = 1, .most = 100),
    RULE(ROW_SPAN, "row_span", "", INTEGER, EVERY, "Grid rows covered", .least = 1, .most = 100),
    RULE(GROW, "grow", "flex flex_grow", NUMBER, EVERY, "Share of the free space", .most = 10000),
    RULE(ALIGN_SELF, "align_self", "", CHOICE, EVERY, "Overrides the parent's align", aligns),
    RULE(PADDING, "padding", "", SIDES, BOXES, "Space inside the border"),
    RULE(MARGIN, "margin", "", SIDES, EVERY, "Space outside the border"),
    RULE(BACKGROUND, "background", "bg background_color", COLOUR, BOXES, "Colour behind"),
    RULE(BORDER, "border", "border_width", BORDER, EVERY, "Thickness, or as \"2px solid red\""),
    RULE(BORDER_COLOR, "border_color", "border_colour", COLOUR, EVERY, "Colour of the border"),
    RULE(RADIUS, "radius", "border_radius", LENGTH, EVERY, "Of the corners"),
    RULE(OVERFLOW, "overflow", "", CHOICE, BOXES, "When content does not fit", overflows),

    RULE(COLOR, "color", "colour", COLOUR, EVERY | PARTS, "Of text, icons, lines and shapes"),
    RULE(SIZE, "size", "font_size", SIZE, STYLED, "Text size, or \"fit\""),
    RULE(FONT, "font", "font_family", TEXT, STYLED, "sans, condensed, serif, mono, or a font"),
    RULE(WEIGHT, "weight", "font_weight", WEIGHT, STYLED, "A name, or 100 to 900", weights, 1, 1000),
    RULE(BOLD, "bold", "", BOOLEAN, STYLED, "Short for the weight bold"),
    RULE(ITALIC, "italic", "", BOOLEAN, STYLED, "Slanted text"),
    RULE(LINE_HEIGHT, "line_height", "", NUMBER, BOXES, "Times the size", .least = 0.5, .most = 5),
    RULE(LETTER_SPACING, "letter_spacing", "", OFFSET, STYLED, "Added between letters"),
    RULE(TEXT_ALIGN, "text_align", "", CHOICE, BOXES, "Place of each line", text_aligns),

    RULE(CHILDREN, "children", "", CHILDREN, CONTAINERS, "The elements inside"),
    RULE(GAP, "gap", "spacing", LENGTH, FLEX | GRID, "Space between children"),
    RULE(ALIGN, "align", "align_items", CHOICE, CONTAINERS, "Place of children across", aligns),
    RULE(JUSTIFY, "justify", "justify_content", CHOICE, FLEX | ON(ELEMENT_STACK),
         "Place of children along", justifies),
    RULE(DIRECTION, "direction", "", CHOICE, FLEX, "auto follows the display", directions),
    RULE(COLUMNS, "columns", "cols", TRACKS, GRID, "A count, or tracks such as \"auto 1fr\""),
    RULE(ROWS, "rows", "", TRACKS, GRID, "A count, or tracks such as \"auto 1fr\""),
    RULE(COLUMN_GAP, "column_gap", "", LENGTH, GRID, "Space between columns"),
    RULE(ROW_GAP, "row_gap", "", LENGTH, GRID, "Space between rows"),

    RULE(TEXT, "text", "value content", TEXT, TEXTS | ON(PART_SPAN), "What it says"),
    RULE(SPANS, "spans", "", PARTS, TEXTS, "Styled pieces, in place of text"),
    RULE(MIN_SIZE, "min_size", "", LENGTH, TEXTS | ON(ELEMENT_ICON), "Least size"),
    RULE(MAX_SIZE, "max_size", "", LENGTH, TEXTS | ON(ELEMENT_ICON), "Greatest size"),
    RULE(OWN_ALIGN, "align", "", CHOICE, TEXTS, "Place of each line", text_aligns),
    RULE(VALIGN, "valign", "vertical_align", CHOICE, TEXTS, "Place in its box", valigns),
    RULE(MAX_LINES, "max_lines", "", INTEGER, TEXTS | TABLE, "Ends in an ellipsis after so many",
         .least = 1, .most = 10000),
    RULE(WRAP, "wrap", "", BOOLEAN, TEXTS, "Whether long lines break"),
    RULE(UNDERLINE, "underline", "", BOOLEAN, TEXTS | ON(PART_SPAN), "A line below"),
    RULE(STRIKE, "strike", "strikethrough", BOOLEAN, TEXTS | ON(PART_SPAN), "A line through"),
    RULE(RISE, "rise", "", OFFSET, ON(PART_SPAN), "Height above the baseline"),
    RULE(NAME, "name", "icon", TEXT, ON(ELEMENT_ICON), "Such as wifi or weather-rainy"),

    RULE(SRC, "src", "", TEXT, IMAGE, "An asset's name, a URL or a data URI"),
    RULE(ASSET, "asset", "", TEXT, IMAGE, "A stored picture"),
    RULE(URL, "url", "", TEXT, IMAGE, "An http(s) URL or a data URI"),
    RULE(SOURCE, "source", "", TEXT, IMAGE, "The name of a dashboard's image source"),
    RULE(FIT, "fit", "", PICTURE_OPTION, IMAGE, "contain, cover, stretch or none"),
    RULE(DITHER, "dither", "", PICTURE_OPTION, IMAGE,
         "auto, floyd-steinberg, atkinson, blue-noise or none"),
    RULE(ROTATE, "rotate", "", PICTURE_OPTION, IMAGE, "0, 90, 180 or 270, clockwise"),
    RULE(BRIGHTNESS, "brightness", "", PICTURE_OPTION, IMAGE, "A factor from 0 to 4"),
    RULE(CONTRAST, "contrast", "", PICTURE_OPTION, IMAGE, "A factor from 0 to 4"),
    RULE(SATURATION, "saturation", "", PICTURE_OPTION, IMAGE, "A factor from 0 to 4"),
    RULE(SHARPEN, "sharpen", "", PICTURE_OPTION, IMAGE, "From 0 to 4"),
    RULE(INKS, "inks", "", PICTURE_OPTION, IMAGE, "The inks to use, such as black,white"),
    RULE(PAGE, "page", "", PICTURE_OPTION, IMAGE, "Of a PDF, from 1"),

    RULE(THICKNESS, "thickness", "stroke_width", LENGTH, LINE | PLOTS, "Of the line"),
    RULE(STYLE, "style", "", CHOICE, LINE | PLOTS, "Of the line", strokes),
    RULE(X1, "x1", "", OFFSET, LINE, "Start of a free line"),
    RULE(Y1, "y1", "", OFFSET, LINE, "Start of a free line"),
    RULE(X2, "x2", "", OFFSET, LINE, "End of a free line"),
    RULE(Y2, "y2", "", OFFSET, LINE, "End of a free line"),
    RULE(FILL, "fill", "", COLOUR, ON(ELEMENT_RECT) | ON(ELEMENT_CIRCLE) | PLOTS, "Colour inside"),
    RULE(VALUE, "value", "", NUMBER, ON(ELEMENT_PROGRESS), "How far it is filled"),
    RULE(MIN, "min", "", NUMBER, RANGES, "Low end of the range"),
    RULE(MAX, "max", "", NUMBER, RANGES, "High end of the range"),

    RULE(RECORDS, "rows", "", LIST, TABLE, "Lists or objects"),
    RULE(FIELDS, "columns", "", PARTS, TABLE, "Field names, or objects"),
    RULE(HEADER, "header", "", BOOLEAN, TABLE, "Whether there is a row of titles"),
    RULE(HEADER_COLOR, "header_color", "header_colour", COLOUR, TABLE, "Of the titles"),
    RULE(HEADER_BACKGROUND, "header_background", "", COLOUR, TABLE, "Behind the titles"),
    RULE(STRIPE, "stripe", "", COLOUR, TABLE, "Behind every second row"),
    RULE(RULE, "rule", "", COLOUR, TABLE, "Of the lines between rows"),
    RULE(CELL_PADDING, "cell_padding", "", SIDES, TABLE, "Space around each cell's text"),
    RULE(FIELD_TITLE, "title", "header label", TEXT, FIELD, "Shown above the column"),
    RULE(FIELD_KEY, "key", "field", TEXT, FIELD, "A field's name, or an index from 0"),
    RULE(FIELD_WIDTH, "width", "", TRACK, FIELD, "A length, auto or 1fr"),

    RULE(KIND, "kind", "chart", CHOICE, PLOTS, "How values are drawn", chart_kinds),
    RULE(VALUES, "values", "data", NUMBERS, PLOTS, "Numbers; null leaves a gap"),
    RULE(SERIES, "series", "", PARTS, CHART, "Several sets of values"),
    RULE(SERIES_NAME, "name", "label", TEXT, ON(PART_SERIES), "Shown in the legend"),
    RULE(LABELS, "labels", "", LIST, CHART, "Along the bottom"),
    RULE(UNIT, "unit", "", TEXT, CHART, "After each number of the axis"),
    RULE(AXES, "axes", "", BOOLEAN, CHART, "Whether numbers and labels are shown"),
    RULE(GRID, "grid", "", BOOLEAN, CHART, "Whether dotted lines are shown"),

    RULE(CONTENT, "text", "value content data", TEXT, ON(ELEMENT_QR) | ON(ELEMENT_BARCODE),
         "What the code holds"),
    RULE(LEVEL, "level", "ecc error_correction", CHOICE, ON(ELEMENT_QR), "Error correction", levels),
    RULE(FORMAT, "format", "symbology", CHOICE, ON(ELEMENT_BARCODE), "Kind of code", formats),
    RULE(SHOW_TEXT, "show_text", "", BOOLEAN, ON(ELEMENT_BARCODE), "Characters below the bars"),
};
/* clang-format on */

enum element grammar_part_of(enum key key)
{
    return key == KEY_SPANS ? PART_SPAN : key == KEY_SERIES ? PART_SERIES : PART_FIELD;
}
