/*
 * Which font files a name stands for. The default fonts are opened by their paths, so fontconfig
 * starts only for another family or a character that they lack. Nothing outlives the scene.
 */
#pragma once

#include "render/layout/scene.h"
#include "render/layout/text/face.h"

struct family {
    char name[16]; /* unique in the scene */
    GPtrArray *faces;
    bool symbols; /* never made bold or slanted */
};

struct families;

/* Owned by the scene. NULL, with the problem set, when FreeType cannot start. */
struct families *families_new(struct scene *scene);
/* By a name or a comma-separated list of them. The problem gives the nearest spelling. */
const struct family *families_find(struct families *families, const char *names);
/* By the name that a family carries. "emoji" gives the emoji font, anything else the default. */
const struct family *families_own(struct families *families, const char *name);
/* The nth family to try for a character that the chosen one lacks, or NULL past the last. */
const struct family *families_fallback(const struct families *families, size_t n);
/* Adds an installed family to the fallbacks if that is what it takes to draw the character. */
void families_cover(struct families *families, gunichar character);
/* The open face nearest to a style; NULL if the family is not installed. */
struct face *families_face(struct families *families, const struct family *family, int weight,
                           bool italic);
/* The Debian package with a font for the character; NULL for a private or unassigned one. */
const char *families_package_for(gunichar character);
