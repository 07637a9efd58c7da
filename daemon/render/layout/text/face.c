#include "render/layout/text/face.h"

#include "base/json.h"

#include FT_MULTIPLE_MASTERS_H
#include FT_TRUETYPE_TABLES_H
#include <hb-ft.h>
#include <string.h>

#define WEIGHT_AXIS FT_MAKE_TAG('w', 'g', 'h', 't')
#define FIXED_ONE 65536L

struct face *face_installed(const char *path, long index, int weight, bool italic)
{
    struct face *face = g_new(struct face, 1);
    *face =
        (struct face){.path = g_strdup(path), .index = index, .weight = weight, .italic = italic};
    return face;
}

static FT_Face open_bytes(FT_Library library, const struct input *bytes, struct problem *problem)
{
    FT_Face face = NULL;
    const char *fault = NULL;
    if (FT_New_Memory_Face(library, bytes->data, (FT_Long)bytes->size, 0, &face) != 0)
        fault = "is damaged, or is not a font";
    else if (!FT_IS_SFNT(face) || !FT_IS_SCALABLE(face) || FT_HAS_COLOR(face))
        fault = "has coloured or bitmap glyphs, which cannot be drawn in one ink";
    else if (FT_Select_Charmap(face, FT_ENCODING_UNICODE) != 0 && face->num_charmaps == 0)
        fault = "maps no characters to its glyphs";
    if (!fault)
        return face;
    FT_Done_Face(face);
    problem_set(problem, PROBLEM_UNUSABLE,
                "the font %s; use a TrueType, OpenType or WOFF outline font", fault);
    return NULL;
}

/* Moves a variable font to `weight`; false if its range does not hold that. */
static bool set_weight(FT_Library library, FT_Face face, int weight)
{
    FT_MM_Var *variations;
    if (FT_Get_MM_Var(face, &variations) != 0)
        return false;
    FT_Fixed *place = g_new(FT_Fixed, variations->num_axis);
    bool held = false;
    for (FT_UInt i = 0; i < variations->num_axis; i++) {
        const FT_Var_Axis *axis = &variations->axis[i];
        place[i] = axis->tag == WEIGHT_AXIS ? weight * FIXED_ONE : axis->def;
        held |= axis->tag == WEIGHT_AXIS && place[i] >= axis->minimum && place[i] <= axis->maximum;
    }
    held = held && FT_Set_Var_Design_Coordinates(face, variations->num_axis, place) == 0;
    g_free(place);
    FT_Done_MM_Var(library, variations);
    return held;
}

bool face_add_uploaded(FT_Library library, const struct input *bytes, GPtrArray *faces,
                       struct problem *problem)
{
    FT_Face opened = open_bytes(library, bytes, problem);
    if (!opened)
        return false;
    struct face face = {.bytes = *bytes, .italic = opened->style_flags & FT_STYLE_FLAG_ITALIC};
    const guint before = faces->len;
    for (face.weight = 100, face.variable = true; face.weight <= 900; face.weight += 100)
        if (set_weight(library, opened, face.weight))
            g_ptr_array_add(faces, g_memdup2(&face, sizeof face));
    const TT_OS2 *os2 = FT_Get_Sfnt_Table(opened, FT_SFNT_OS2);
    face.weight = os2 && os2->usWeightClass >= 100 ? os2->usWeightClass : 400;
    face.variable = false;
    if (faces->len == before)
        g_ptr_array_add(faces, g_memdup2(&face, sizeof face));
    FT_Done_Face(opened);
    return true;
}

bool face_open(struct face *face, FT_Library library)
{
    if (face->tried)
        return face->freetype;
    face->tried = true;
    if (face->path ? FT_New_Face(library, face->path, face->index, &face->freetype)
                   : FT_New_Memory_Face(library, face->bytes.data, (FT_Long)face->bytes.size, 0,
                                        &face->freetype)) {
        face->freetype = NULL;
        return false;
    }
    if (face->variable)
        set_weight(library, face->freetype, face->weight);
    face->harfbuzz = hb_ft_face_create(face->freetype, NULL);
    face->coverage = pango_coverage_new();
    FT_UInt glyph;
    for (FT_ULong character = FT_Get_First_Char(face->freetype, &glyph);
         glyph != 0 && character <= 0x10ffff;
         character = FT_Get_Next_Char(face->freetype, character, &glyph))
        pango_coverage_set(face->coverage, (int)character, PANGO_COVERAGE_EXACT);
    return true;
}

void face_free(void *data)
{
    struct face *face = data;
    if (face->freetype) {
        g_object_unref(face->coverage);
        hb_face_destroy(face->harfbuzz);
        FT_Done_Face(face->freetype);
    }
    g_free(face->path);
    g_free(face);
}

json_t *face_inspect(const struct input *bytes, struct problem *problem)
{
    static const char *const formats[][3] = {{"OTTO", "otf", "font/otf"},
                                             {"wOFF", "woff", "font/woff"},
                                             {"wOF2", "woff2", "font/woff2"},
                                             {"ttcf", "ttc", "font/collection"},
                                             {"", "ttf", "font/ttf"}};
    FT_Library library;
    if (FT_Init_FreeType(&library) != 0) {
        problem_no_memory(problem);
        return NULL;
    }
    json_t *description = NULL;
    FT_Face face = open_bytes(library, bytes, problem);
    if (face) {
        size_t i = 0;
        while (memcmp(bytes->data, formats[i][0], strlen(formats[i][0])) != 0)
            i++;
        description =
            json_pack("{s:s, s:s, s:s, s:o}", "kind", "font", "format", formats[i][1], "media_type",
                      formats[i][2], "family", json_text_or_null(face->family_name));
    }
    FT_Done_FreeType(library);
    return description;
}
