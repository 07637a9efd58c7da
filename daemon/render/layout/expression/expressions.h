/* The {{ ... }} of one layout: collected, compiled together, then evaluated on demand. */
#pragma once

#include "render/layout/scene.h"

#include <jv.h>

/* A variable and those around it. While a layout is only being read, there is no value. */
struct scope {
    const char *name;
    jv value;
    const struct scope *outer;
};

/* Owned by the scene. */
struct expressions *expressions_new(struct scene *scene);
/* $sign, $now and $sources. */
const struct scope *expressions_root_scope(const struct expressions *expressions);

/*
 * Notes every template within `json`, and sets `found` if there is one. With `bare`, a string
 * without braces is an expression too.
 */
bool expressions_add(struct expressions *expressions, const json_t *json, const struct scope *scope,
                     const char *path, const char *key, bool bare, bool *found);
bool expressions_compile(struct expressions *expressions);
/* Call once; `data` may be NULL. The scene's size and language are read now too. */
void expressions_set_data(struct expressions *expressions, const json_t *data);
/* The value of $now, once the data is set. */
double expressions_now(const struct expressions *expressions);
/* Reads the scene's language again. */
void expressions_set_language(struct expressions *expressions);
void expressions_set_zone(struct expressions *expressions, const char *zone);

/* What a value is for. Null is worth a warning unless it only steers, as in `if` and `let`. */
enum use { USE_CONTROL, USE_VALUE, USE_TEXT };

/* A new value: `json` with its templates filled in. Invalid on failure, with the problem set. */
jv expressions_evaluate(struct expressions *expressions, const json_t *json,
                        const struct scope *scope, enum use use);
/* The same, kept by the scene; with `as_text`, a string or null. NULL on failure. */
const json_t *expressions_expand(struct expressions *expressions, const json_t *json,
                                 const struct scope *scope, bool as_text, const char *path,
                                 const char *key);
