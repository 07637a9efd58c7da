/* A layout checked against the grammar, before any data is put in. */
#pragma once

#include "render/layout/scene.h"
#include "render/layout/syntax/grammar.h"

struct setting {
    enum key key;
    const char *name; /* as it was written */
    const json_t *json;
    bool computed; /* holds expressions */
};

struct outline {
    enum element element;
    const char *path;
    struct setting *settings;
    size_t setting_count;
    /* Its children, or the parts that were written out: spans, series or table columns. */
    struct outline **children;
    size_t child_count;
    const char *item_name, *index_name; /* from `as`, or NULL */
};

/* Also gives the scene's expressions every template. The document must outlive the outline. */
struct outline *outline_read(struct scene *scene, const json_t *document);
/* A series or a table column that came from data, so nothing in it is an expression. */
struct outline *outline_read_data(struct scene *scene, const json_t *json, enum element part,
                                  const char *path);
const struct setting *outline_find(const struct outline *outline, enum key key);
