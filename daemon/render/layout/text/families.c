#include "render/layout/text/families.h"

#include "base/json.h"
#include "base/spelling.h"
#include "render/layout/syntax/grammar.h"

#include <fontconfig/fontconfig.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FONT_FOLDER "/usr/share/fonts/truetype/"

struct families {
    struct scene *scene;
    FT_Library library;
    GHashTable *named; /* by every name asked for, and by their own */
    GPtrArray *all, *fallbacks;
    GHashTable *covered; /* characters already seen to */
    FcFontSet *installed;
};

struct default_family {
    const char *names[5]; /* ours, fontconfig's, then other spellings */
    const char *stem;
    struct {
        const char *ending;
        int weight;
        bool italic;
    } files[10];
};

/* clang-format off */
static const struct default_family defaults[] = {
    {{"sans", "Open Sans", "sans-serif", "Arial", "Helvetica"}, "open-sans/OpenSans-",
     {{"Regular", 400, false}, {"Light", 300, false}, {"Semibold", 600, false}, {"Bold", 700, false},
      {"ExtraBold", 800, false}, {"Italic", 400, true}, {"LightItalic", 300, true},
      {"SemiboldItalic", 600, true}, {"BoldItalic", 700, true}, {"ExtraBoldItalic", 800, true}}},
    {{"condensed", "Open Sans Condensed"}, "open-sans/OpenSans-Cond",
     {{"Bold", 450, false}, {"Light", 300, false}, {"LightItalic", 300, true}}},
    {{"serif", "DejaVu Serif"}, "dejavu/DejaVuSerif", {{"", 400, false}, {"-Bold", 700, false}}},
    {{"mono", "DejaVu Sans Mono", "monospace"}, "dejavu/DejaVuSansMono",
     {{"", 400, false}, {"-Bold", 700, false}}},
    {{"dejavu", "DejaVu Sans"}, "dejavu/DejaVuSans", {{"", 400, false}, {"-Bold", 700, false}}},
    {{"emoji", "Symbola"}, "ancient-scripts/Symbola", {{"_hint", 400, false}}},
    {{"icons", "Material Design Icons"}, "materialdesignicons-webfont/materialdesignicons",
     {{"-webfont", 400, false}}},
};
/* clang-format on */

static void free_family(void *data)
{
    struct family *family = data;
    g_ptr_array_unref(family->faces);
    g_free(family);
}

static void free_families(void *data)
{
    struct families *families = data;
    if (families->installed)
        FcFontSetDestroy(families->installed);
    g_hash_table_unref(families->named);
    g_hash_table_unref(families->covered);
    g_ptr_array_unref(families->fallbacks);
    g_ptr_array_unref(families->all);
    FT_Done_FreeType(families->library);
}

static struct family *new_family(struct families *families)
{
    struct family *family = g_new0(struct family, 1);
    g_snprintf(family->name, sizeof family->name, "/%u", families->all->len);
    family->faces = g_ptr_array_new_with_free_func(face_free);
    g_ptr_array_add(families->all, family);
    g_hash_table_insert(families->named, family->name, family);
    return family;
}

static const char *text_property(const FcPattern *font, const char *property, int n)
{
    FcChar8 *text;
    return FcPatternGetString(font, property, n, &text) == FcResultMatch ? (const char *)text
                                                                         : NULL;
}

static int integer_property(const FcPattern *font, const char *property, int fallback)
{
    FcPatternGetInteger(font, property, 0, &fallback);
    return fallback;
}

/* Colour emoji would be blobs in one ink. */
static bool is_usable(const FcPattern *font)
{
    FcBool colour = FcFalse;
    FcPatternGetBool(font, FC_COLOR, 0, &colour);
    const char *format = text_property(font, FC_FONTFORMAT, 0);
    return !colour && text_property(font, FC_FILE, 0) && text_property(font, FC_FAMILY, 0) &&
           (g_strcmp0(format, "TrueType") == 0 || g_strcmp0(format, "CFF") == 0);
}

/* Every installed font, the best for the sign's language first. */
static const FcFontSet *installed_fonts(struct families *families)
{
    if (families->installed)
        return families->installed;
    FcInitBringUptoDate();
    FcPattern *wanted = FcPatternBuild(NULL, FC_FAMILY, FcTypeString, "sans-serif", FC_LANG,
                                       FcTypeString, families->scene->language, NULL);
    FcResult result;
    FcConfigSubstitute(NULL, wanted, FcMatchPattern);
    FcDefaultSubstitute(wanted);
    families->installed = FcFontSort(NULL, wanted, FcFalse, NULL, &result);
    FcPatternDestroy(wanted);
    if (!families->installed)
        families->installed = FcFontSetCreate();
    return families->installed;
}

static void add_installed(struct families *families, struct family *family, const char *name)
{
    const FcFontSet *fonts = installed_fonts(families);
    for (int i = 0; i < fonts->nfont; i++) {
        const FcPattern *font = fonts->fonts[i];
        const char *own;
        for (int n = 0; (own = text_property(font, FC_FAMILY, n)) && !grammar_same_word(own, name);)
            n++;
        if (!own || !is_usable(font))
            continue;
        const bool narrow = integer_property(font, FC_WIDTH, FC_WIDTH_NORMAL) != FC_WIDTH_NORMAL;
        /* Of two faces equally near a style, the first is used. */
        g_ptr_array_insert(
            family->faces, narrow ? -1 : 0,
            face_installed(text_property(font, FC_FILE, 0), integer_property(font, FC_INDEX, 0),
                           FcWeightToOpenType(integer_property(font, FC_WEIGHT, FC_WEIGHT_REGULAR)),
                           integer_property(font, FC_SLANT, FC_SLANT_ROMAN) != FC_SLANT_ROMAN));
    }
}

static const struct default_family *find_default(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(defaults); i++)
        for (size_t j = 0; j < G_N_ELEMENTS(defaults[i].names) && defaults[i].names[j]; j++)
            if (grammar_same_word(name, defaults[i].names[j]))
                return &defaults[i];
    return NULL;
}

/* Has no faces when its package is not installed. */
static struct family *default_family(struct families *families, const struct default_family *known)
{
    struct family *family = g_hash_table_lookup(families->named, known->stem);
    if (family)
        return family;
    family = new_family(families);
    family->symbols = !known->files[1].ending;
    g_hash_table_insert(families->named, (char *)known->stem, family);
    for (size_t i = 0; i < G_N_ELEMENTS(known->files) && known->files[i].ending; i++) {
        g_autofree char *path =
            g_strconcat(FONT_FOLDER, known->stem, known->files[i].ending, ".ttf", NULL);
        if (access(path, R_OK) == 0)
            g_ptr_array_add(family->faces, face_installed(path, 0, known->files[i].weight,
                                                          known->files[i].italic));
    }
    return family;
}

struct families *families_new(struct scene *scene)
{
    struct families *families = scene_allocate(scene, 1, sizeof *families);
    if (FT_Init_FreeType(&families->library) != 0) {
        problem_no_memory(scene->problem);
        return NULL;
    }
    families->scene = scene;
    families->named = g_hash_table_new(g_str_hash, g_str_equal);
    families->covered = g_hash_table_new(NULL, NULL);
    families->all = g_ptr_array_new_with_free_func(free_family);
    families->fallbacks = g_ptr_array_new();
    scene_own(scene, families, free_families);
    static const char *const order[] = {"sans", "dejavu", "emoji"};
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++)
        g_ptr_array_add(families->fallbacks, default_family(families, find_default(order[i])));
    return families;
}

static bool add_asset(struct families *families, struct family *family, const char *name)
{
    struct render_context *context = families->scene->context;
    struct problem *problem = families->scene->problem;
    struct input bytes;
    return context->read_resource &&
           context->read_resource(context, "asset", name, &bytes, problem) &&
           face_add_uploaded(families->library, &bytes, family->faces, problem);
}

/* An asset called brand.ttf also answers to "brand". */
static bool is_asset_called(const char *own, const char *name)
{
    const char *ending = g_str_has_prefix(own, name) ? own + strlen(name) : NULL;
    return ending && (!ending[0] || ending == strrchr(own, '.'));
}

/* A family's name brings every asset of that family, so bold and italic find their files. */
static bool add_uploaded(struct families *families, struct family *family, const char *name)
{
    const json_t *assets = json_object_get(families->scene->context->sign, "assets");
    for (size_t i = 0; i < json_array_size(assets); i++) {
        const json_t *asset = json_array_get(assets, i);
        const char *own = json_member_text(asset, "name", "");
        if (strcmp(json_member_text(asset, "kind", ""), "font") == 0 &&
            (is_asset_called(own, name) ||
             grammar_same_word(json_member_text(asset, "family", ""), name)) &&
            !add_asset(families, family, own))
            return false;
    }
    return true;
}

/* NULL on failure; without faces when there is no such family. */
static struct family *load_family(struct families *families, const char *name)
{
    struct family *family = new_family(families);
    if (!add_uploaded(families, family, name))
        return NULL;
    const struct default_family *known = find_default(name);
    if (family->faces->len == 0 && known)
        family = default_family(families, known);
    if (family->faces->len == 0)
        add_installed(families, family, known ? known->names[1] : name);
    if (family->faces->len == 0 && known && !family->symbols)
        family = default_family(families, find_default("dejavu"));

    return family;
}

static void refuse_name(struct families *families, const char *name)
{
    struct problem *problem = families->scene->problem;
    const struct default_family *known = find_default(name);
    if (known) {
        problem_set(problem, PROBLEM_UNAVAILABLE,
                    "the font %s is missing; install fonts-open-sans, fonts-dejavu-core, "
                    "fonts-symbola and fonts-materialdesignicons-webfont",
                    known->names[1]);
        return;
    }
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(defaults); i++)
        g_ptr_array_add(names, (char *)defaults[i].names[0]);
    const json_t *assets = json_object_get(families->scene->context->sign, "assets");
    for (size_t i = 0; i < json_array_size(assets); i++) {
        const json_t *asset = json_array_get(assets, i);
        if (json_member_text(asset, "family", NULL)) {
            g_ptr_array_add(names, (char *)json_member_text(asset, "name", ""));
            g_ptr_array_add(names, (char *)json_member_text(asset, "family", ""));
        }
    }
    const FcFontSet *fonts = installed_fonts(families);
    for (int i = 0; i < fonts->nfont; i++)
        if (is_usable(fonts->fonts[i]))
            g_ptr_array_add(names, (char *)text_property(fonts->fonts[i], FC_FAMILY, 0));
    g_ptr_array_add(names, NULL);
    problem_set(problem, PROBLEM_UNUSABLE,
                "unknown font \"%.80s\"; did you mean \"%s\"? Upload a font as an asset to use it",
                name, spelling_nearest(name, (const char *const *)names->pdata));
}

const struct family *families_find(struct families *families, const char *names)
{
    struct family *family = g_hash_table_lookup(families->named, names);
    if (family && family->faces->len > 0)
        return family;
    g_auto(GStrv) list = g_strsplit(names, ",", 8);
    for (char **name = list; *name; name++) {
        family = load_family(families, g_strstrip(g_strdelimit(*name, "\"'", ' ')));
        if (!family)
            return NULL;
        if (families_face(families, family, 400, false)) {
            g_hash_table_insert(families->named, scene_printf(families->scene, "%s", names),
                                family);
            return family;
        }
    }
    refuse_name(families, list[0] ? list[0] : "");
    return NULL;
}

const struct family *families_own(struct families *families, const char *name)
{
    const struct family *family = name ? g_hash_table_lookup(families->named, name) : NULL;
    return family ? family
                  : default_family(families,
                                   find_default(g_strcmp0(name, "emoji") ? "sans" : "emoji"));
}

const struct family *families_fallback(const struct families *families, size_t n)
{
    return n < families->fallbacks->len ? families->fallbacks->pdata[n] : NULL;
}

void families_cover(struct families *families, gunichar character)
{
    if (character < 0x80 || !g_unichar_isgraph(character) || g_unichar_iszerowidth(character) ||
        !g_hash_table_add(families->covered, GUINT_TO_POINTER(character)))
        return;
    /* The emoji font comes last, and its stray letters are no match for a script's own font. */
    const guint emoji = families->fallbacks->len - 1;
    const bool symbol = g_unichar_get_script(character) == G_UNICODE_SCRIPT_COMMON;
    for (guint i = 0; i < emoji + symbol; i++) {
        const struct face *face =
            families_face(families, families->fallbacks->pdata[i], 400, false);
        if (face && FT_Get_Char_Index(face->freetype, character))
            return;
    }
    const FcFontSet *fonts = installed_fonts(families);
    for (int i = 0; i < fonts->nfont; i++) {
        FcCharSet *characters;
        if (FcPatternGetCharSet(fonts->fonts[i], FC_CHARSET, 0, &characters) == FcResultMatch &&
            FcCharSetHasChar(characters, character) && is_usable(fonts->fonts[i]) &&
            !find_default(text_property(fonts->fonts[i], FC_FAMILY, 0))) {
            struct family *family = new_family(families);
            add_installed(families, family, text_property(fonts->fonts[i], FC_FAMILY, 0));
            g_ptr_array_insert(families->fallbacks, (gint)emoji, family);
            return;
        }
    }
}

struct face *families_face(struct families *families, const struct family *family, int weight,
                           bool italic)
{
    struct face *best = NULL;
    int least = G_MAXINT;
    for (guint i = 0; i < family->faces->len; i++) {
        struct face *face = family->faces->pdata[i];
        /* Between two weights the heavier wins: thin strokes fade on e-paper. */
        const int distance = 2 * abs(face->weight - weight) + (face->weight < weight) +
                             (face->italic == italic ? 0
                              : face->italic         ? 5000
                                                     : 150);
        if (distance < least) {
            least = distance;
            best = face;
        }
    }
    return best && face_open(best, families->library) ? best : NULL;
}

const char *families_package_for(gunichar character)
{
    switch (g_unichar_get_script(character)) {
    case G_UNICODE_SCRIPT_HAN:
    case G_UNICODE_SCRIPT_HIRAGANA:
    case G_UNICODE_SCRIPT_KATAKANA:
    case G_UNICODE_SCRIPT_HANGUL:
    case G_UNICODE_SCRIPT_BOPOMOFO:
        return "fonts-wqy-microhei or fonts-noto-cjk";
    case G_UNICODE_SCRIPT_COMMON:
        return g_unichar_iswide(character) && character > 0x2e00 && character < 0x10000
                   ? "fonts-wqy-microhei"
                   : "fonts-symbola";
    case G_UNICODE_SCRIPT_UNKNOWN:
        return NULL;
    default:
        return "fonts-noto-core";
    }
}
