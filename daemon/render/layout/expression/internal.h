/* What collecting expressions and evaluating them share. */
#pragma once

#include "render/layout/expression/expressions.h"
#include "render/layout/expression/program.h"

/*
 * Compiling jq is slow, so only what needs it is compiled: a leading path is followed here, and a
 * lone helper after it is called directly.
 */
struct expression {
    const char *code;
    const char *variable;  /* where the path starts; NULL for the data */
    const json_t *steps;   /* of the path */
    const json_t *call;    /* [helper's number, argument...], or NULL */
    struct filter *filter; /* or NULL */
};

/* A stretch of text, then an expression unless it is the last piece. */
struct piece {
    const char *text;
    size_t length;
    struct expression *expression;
};

struct template
{
    const char *path;
    GArray *pieces;
};

enum { GLOBAL_SIGN, GLOBAL_NOW, GLOBAL_SOURCES, GLOBALS };

struct expressions {
    struct scene *scene;
    GHashTable *templates; /* by the address of their JSON string */
    GHashTable *filters;   /* by code and variables */
    GPtrArray *pending;    /* the same, in order */
    GPtrArray *programs;
    struct watchdog *watchdog;
    struct helper_context helpers;
    struct scope globals[GLOBALS];
    bool needs_locale;
    jv data;
    bool data_was_read;
    int64_t budget; /* bytes that values may still take */
};

const struct scope *scope_find(const struct scope *scope, const char *name);
/* Puts the expression and its place on the problem already set. Returns false. */
bool expression_blame(struct scene *scene, const char *path, const char *code);
/* In doubt, it does. */
bool expression_reads_data(const struct expression *expression);
/* For a rehearsal, where a variable with an invalid value is one that is not known. */
bool expression_is_foreseen(const struct expressions *expressions,
                            const struct expression *expression, const struct scope *scope);
/* Tells the scene if the borrowed `value`, one of `count` results, may mean missing data. */
void expression_note_gap(struct expressions *expressions, const struct expression *expression,
                         const char *path, jv value, int count, bool is_drawn);
