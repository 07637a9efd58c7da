/* Finds where an expression ends and what it uses, and refuses what it may not. */
#pragma once

#include "base/problem.h"

#include <glib.h>

struct scanned {
    GString *code;        /* on one line, without comments, brackets balanced */
    GPtrArray *functions; /* bare names, each once */
    GPtrArray *variables; /* names after a $, each once */
};

/* NULL-terminated: the builtins that would reach outside the data. */
extern const char *const scan_forbidden[];

/* Reads up to and over the closing braces, or without `braced` to the end. Always scan_free. */
bool scan_expression(const char **at, bool braced, struct scanned *out, struct problem *problem);
void scan_free(struct scanned *scanned);
/*
 * If the code starts with a path such as .a.b[0] or $item.name that ends it or is piped on, appends
 * the path's steps and returns what it is piped to, or "". Otherwise NULL.
 */
const char *scan_leading_path(const char *code, json_t *steps);
/* A new [name, argument...] if the code is one call with literal arguments; else NULL. */
json_t *scan_literal_call(const char *code);
