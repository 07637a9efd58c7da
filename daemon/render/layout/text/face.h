/* One font file, opened on first use. */
#pragma once

#include "render/context.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <pango/pango.h>

struct face {
    char *path;         /* of an installed font; NULL for an uploaded one */
    struct input bytes; /* of an uploaded font */
    long index;
    int weight;
    bool italic;
    bool variable; /* `weight` is a place on its weight axis */
    bool tried;
    /* These are set once it is open. */
    FT_Face freetype;
    hb_face_t *harfbuzz;
    PangoCoverage *coverage;
};

struct face *face_installed(const char *path, long index, int weight, bool italic);
/* Appends the faces of an uploaded font: one, or for a variable font one a weight. */
bool face_add_uploaded(FT_Library library, const struct input *bytes, GPtrArray *faces,
                       struct problem *problem);
bool face_open(struct face *face, FT_Library library);
void face_free(void *data);

/* A new {"kind": "font", "format", "media_type", "family"}. */
json_t *face_inspect(const struct input *bytes, struct problem *problem);
