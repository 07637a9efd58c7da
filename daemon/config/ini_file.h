/* An INI file as sections of entries that remember their lines. It knows no key. */
#pragma once

#include "base/problem.h"
#include "config/arena.h"

struct ini_entry {
    struct ini_entry *next;
    int line;
    char *spelled; /* the key as written */
    char *key;     /* in lower case, with '_' for '-' and ' ' */
    char *value;   /* without quotes and trailing comment */
    char *prose;   /* the same, but a comment needs a space after its mark, so "Room #4" stays */
};

/* [kind] or [kind:name] */
struct ini_section {
    struct ini_section *next;
    int line;
    char *kind; /* in lower case */
    char *name; /* or NULL */
    struct ini_entry *entries;
};

/* Reads any encoding that text_decode does. On failure problem->line is set, or 0. */
bool ini_file_parse(const void *data, size_t size, struct arena *arena,
                    struct ini_section **sections, struct problem *problem);
/* NULL when the section lacks the key. */
const struct ini_entry *ini_section_find(const struct ini_section *section, const char *key);
/* Notes the line of the mistake that `problem` describes. Returns false. */
bool ini_blame(struct problem *problem, int line);
