/* QR codes and barcodes: libzint gives the modules, and each is drawn on whole pixels. */
#include "base/text.h"
#include "render/layout/arrange.h"

#include <string.h>
#include <zint.h>

#define ECI_UTF8 26
#define LEAST_SQUARE_MODULE 2
#define LEAST_BAR_HEIGHT 10
#define BAR_MARGIN 2 /* modules of white above and below the bars */

struct symbology {
    const char *name;
    int zint;
    int quiet_before, quiet_after;
    size_t digits; /* with the check digit; 0 for any text */
};

static const struct symbology symbologies[] = {
    [CODE_128] = {"Code 128", BARCODE_CODE128, 10, 10, 0},
    [CODE_EAN13] = {"EAN-13", BARCODE_EANX, 11, 7, 13},
    [CODE_EAN8] = {"EAN-8", BARCODE_EANX, 7, 7, 8},
    [CODE_UPCA] = {"UPC-A", BARCODE_UPCA, 9, 9, 12},
    [CODE_DATAMATRIX] = {"Data Matrix", BARCODE_DATAMATRIX, 2, 2, 0},
    [CODE_QR] = {"QR", BARCODE_QRCODE, 4, 4, 0}};

struct code {
    const struct symbology *symbology;
    const char *caption; /* NULL for none */
    int columns, rows;   /* one row for bars */
    int span;            /* the columns and the quiet zones */
    uint8_t *modules;
};

/* The digits with their check digit, which is verified if given. */
static char *complete_number(struct scene *scene, const struct symbology *symbology,
                             const char *text)
{
    char *digits = scene_allocate(scene, strlen(text) + 2, 1);
    size_t count = 0;
    for (const char *at = text; *at; at++)
        if (!g_ascii_isspace(*at) && *at != '-')
            digits[count++] = *at;
    const size_t last = symbology->digits - 1;
    if (strspn(digits, G_CSET_DIGITS) != count || count < last || count > symbology->digits) {
        problem_set(scene->problem, PROBLEM_UNUSABLE,
                    "%s takes %zu digits, or %zu without the check digit, not \"%.40s\"",
                    symbology->name, symbology->digits, last, text);
        return NULL;
    }
    int sum = 0;
    for (size_t i = 0; i < last; i++)
        sum += (digits[i] - '0') * ((last - i) % 2 ? 3 : 1);
    const char check = (char)('0' + (10 - sum % 10) % 10);
    if (digits[last] && digits[last] != check) {
        problem_set(scene->problem, PROBLEM_UNUSABLE,
                    "the check digit of %s is wrong: the digits before it call for %c", digits,
                    check);
        return NULL;
    }
    digits[last] = check;
    return digits;
}

static bool encode(struct scene *scene, const struct node *node, struct code *code,
                   const char *text)
{
    const struct symbology *symbology = code->symbology;
    struct zint_symbol *symbol = ZBarcode_Create();
    if (!symbol)
        return problem_no_memory(scene->problem);
    symbol->symbology = symbology->zint;
    symbol->input_mode = UNICODE_MODE;
    if (symbology->zint == BARCODE_QRCODE)
        symbol->option_1 = node_integer(node, KEY_LEVEL, 2);
    if (symbology->zint == BARCODE_DATAMATRIX)
        symbol->option_3 = DM_SQUARE;
    if (!g_str_is_ascii(text) && ZBarcode_Cap(symbology->zint, ZINT_CAP_ECI))
        symbol->eci = ECI_UTF8;
    const size_t length =
        symbology->digits ? symbology->digits - 1 : MIN(strlen(text), ZINT_MAX_DATA_LEN + 1);
    const bool encoded =
        ZBarcode_Encode(symbol, (const unsigned char *)text, (int)length) < ZINT_ERROR;
    if (encoded) {
        code->columns = symbol->width;
        code->rows = symbol->rows;
        code->span = symbology->quiet_before + code->columns + symbology->quiet_after;
        code->modules = scene_allocate(scene, (size_t)code->rows, (size_t)code->columns);
        for (int y = 0; y < code->rows; y++)
            for (int x = 0; x < code->columns; x++)
                code->modules[y * code->columns + x] = symbol->encoded_data[y][x / 8] >> x % 8 & 1;
    } else {
        const char *reason = strstr(symbol->errtxt, ": ");
        problem_set(scene->problem, PROBLEM_UNUSABLE, "%s cannot hold this text: %s",
                    symbology->name, reason ? reason + 2 : symbol->errtxt);
    }
    ZBarcode_Delete(symbol);
    return encoded;
}

static bool prepare(struct scene *scene, struct node *node)
{
    struct code *code = node->content = scene_allocate(scene, 1, sizeof *code);
    code->symbology =
        &symbologies[node->element == ELEMENT_QR ? CODE_QR
                                                 : node_integer(node, KEY_FORMAT, CODE_128)];
    const char *text = node_text(node, KEY_CONTENT);
    /* An expression that was null has been warned of. */
    if (!text)
        return true;
    if (!text[0])
        return scene_fail(scene, node->path, "text",
                          "a code needs some text; leave it out with \"if\"");
    if (code->symbology->digits)
        text = complete_number(scene, code->symbology, text);
    if (!text || !encode(scene, node, code, text))
        return scene_blame(scene, node->path, "text");
    code->caption = code->rows == 1 && node_integer(node, KEY_SHOW_TEXT, true) ? text : NULL;
    return true;
}

static int caption_size(const struct code *code, int module)
{
    return code->caption ? MAX(TEXT_SIZE_LEGIBLE, 8 * module) : 0;
}

static struct demand measure(struct scene *scene, struct node *node, enum axis axis)
{
    const struct code *code = node->content;
    if (!code->modules)
        return demand_exactly(0);
    const int span = code->span, shorter = MIN(scene->width, scene->height);
    if (code->rows == 1) {
        if (axis == AXIS_X)
            return (struct demand){span * (1 + shorter / 300), span, span};
        const int module = CLAMP(node_inside(node, AXIS_X) / span, 1, 1 + shorter / 300);
        const int least = LEAST_BAR_HEIGHT + 2 * BAR_MARGIN + caption_size(code, 1);
        return (struct demand){30 * module + caption_size(code, module), least, least};
    }
    const int least = span * LEAST_SQUARE_MODULE;
    if (node_has_length(node, KEY_SIZE))
        return (struct demand){MAX(node->style.size, least), least, least};
    const bool sized = node_has_length(node, KEY_WIDTH);
    int side = axis == AXIS_X ? node_known_height(node) : node_inside(node, AXIS_X);
    if (side < 0 || (axis == AXIS_Y && !sized && !node->placed))
        side = MIN(shorter * 2 / 5, side < 0 ? G_MAXINT : side);
    return (struct demand){MAX(side / span * span, least), least, least};
}

static bool refuse_size(struct scene *scene, const struct node *node, struct box box, int width,
                        int height)
{
    const struct code *code = node->content;
    return scene_fail(scene, node->path, NULL,
                      "this %s code needs %d x %d px with its quiet zone, but has %d x %d; give it "
                      "more room%s",
                      code->symbology->name, width, height, box.width, box.height,
                      code->symbology->digits ? "" : " or less text");
}

static void draw_modules(const struct code *code, const struct surface *surface, struct box first)
{
    for (int y = 0; y < code->rows; y++)
        for (int x = 0; x < code->columns; x++)
            if (code->modules[y * code->columns + x])
                surface_fill(surface,
                             (struct box){first.x + x * first.width, first.y + y * first.height,
                                          first.width, first.height},
                             paint_solid(INK_BLACK));
}

static void draw_caption(struct scene *scene, const struct node *node,
                         const struct surface *surface, struct box box)
{
    const struct code *code = node->content;
    const struct style style = {.family = node->style.family,
                                .size = box.height,
                                .weight = PANGO_WEIGHT_NORMAL,
                                .letter_spacing = code->symbology->digits ? box.height / 8 : 0,
                                .line_height = 1,
                                .align = ALIGN_CENTER};
    struct paragraph *caption = paragraph_label(scene, &style, code->caption);
    paragraph_flow(caption, box.width, box.height, 1, false);
    paragraph_draw(caption, surface, box, node->path);
}

static bool draw(struct scene *scene, struct node *node, const struct surface *surface,
                 struct box box)
{
    const struct code *code = node->content;
    if (!code->modules)
        return true;
    /* A code that is partly cut off is no code. */
    box = box_intersect(box, surface->clip);
    const bool bars = code->rows == 1;
    const int module = (bars ? box.width : MIN(box.width, box.height)) / code->span;
    const int side = code->span * module, quiet = code->symbology->quiet_before * module;
    if (!bars) {
        if (module < LEAST_SQUARE_MODULE)
            return refuse_size(scene, node, box, code->span * LEAST_SQUARE_MODULE,
                               code->span * LEAST_SQUARE_MODULE);
        box = box_centred(box, side, side);
        surface_fill(surface, box, paint_solid(INK_WHITE));
        draw_modules(code, surface, (struct box){box.x + quiet, box.y + quiet, module, module});
        return true;
    }
    const int least_height = LEAST_BAR_HEIGHT + 2 * BAR_MARGIN + caption_size(code, 1);
    if (module < 1 || box.height < least_height)
        return refuse_size(scene, node, box, code->span, least_height);
    box = box_centred(
        box, side, node_has_length(node, KEY_HEIGHT) ? box.height : MIN(box.height, 70 * module));
    const int margin = CLAMP(box.height / 16, BAR_MARGIN, BAR_MARGIN * module);
    const int caption = MIN(caption_size(code, module), MAX(box.height / 4, TEXT_SIZE_LEGIBLE));
    const int height = box.height - 2 * margin - caption;
    surface_fill(surface, box, paint_solid(INK_WHITE));
    draw_modules(code, surface, (struct box){box.x + quiet, box.y + margin, module, height});
    if (caption)
        draw_caption(scene, node, surface,
                     (struct box){box.x + quiet, box.y + margin + height + margin / 2 + 1,
                                  code->columns * module, caption});
    return true;
}

const struct behaviour code_behaviour = {prepare, measure, NULL, draw};
