/* Puts the data into an outline, making nodes. Each function fails with the problem set. */
#pragma once

#include "render/layout/expression/expressions.h"
#include "render/layout/node.h"
#include "render/layout/syntax/outline.h"

/* An empty column when `if` leaves the root out; a column of them when it repeats. */
struct node *build_root(struct scene *scene, const struct outline *outline);

/* One node from an outline's keys, without children, with room for `spare` more values. */
struct node *build_node(struct scene *scene, const struct outline *outline,
                        const struct scope *scope, const struct style *inherited, size_t spare);
/* A setting's value with its templates filled in. */
const json_t *build_json(struct scene *scene, const struct outline *outline,
                         const struct setting *setting, const struct scope *scope);
/* Takes `value`. Lasts as long as the scene. */
const struct scope *build_variable(struct scene *scene, const struct scope *outer, const char *name,
                                   jv value);

struct copy {
    const struct outline *outline;
    const struct scope *scope;
};

/* A list of struct copy, owned by the scene: its children or parts after `repeat` and `if`. */
GArray *build_copies(struct scene *scene, const struct outline *outline, const struct scope *scope);
/* Gives a node its children or parts, and has it prepare its content. */
bool build_contents(struct scene *scene, struct node *node, const struct outline *outline,
                    const struct scope *scope);
/* In table.c: makes a table's cells, in place of build_contents. */
bool build_table(struct scene *scene, struct node *table, const struct outline *outline,
                 const struct scope *scope);
