/* A user's model file, as docs/custom-panels.md describes it. */
#pragma once

#include "drivers/model.h"

enum section {
    SECTION_INIT,
    SECTION_DRAW,
    SECTION_FAST_INIT,
    SECTION_FAST_DRAW,
    SECTION_PARTIAL_INIT,
    SECTION_PARTIAL_DRAW,
    SECTION_SLEEP,
    SECTION_COUNT
};

struct model_file {
    struct model model;
    struct model_file *next;
    char *source;
    /* A copy of the source with the same offsets, cut into the strings that the model points to. */
    char *text;
    const char *blame; /* in `text`: where the mistake is; NULL for the file as a whole */
};

/* NULL-terminated. */
extern const char *const section_names[];
const char **section_of(struct model *model, enum section section);

/* Parses and validates, with no effect on the catalogue. Free with model_file_free. */
struct model_file *model_file_parse(const char *text, const char *file_name,
                                    struct panel_error *error);
void model_file_free(struct model_file *file);

/* The two halves of the work: the `key = value` lines, and the sequences. */
struct model_key {
    char *name, *value;
};
bool model_keys_apply(struct model_file *file, struct model_key *keys, size_t count,
                      struct panel_error *error);
bool model_sequences_check(struct model_file *file, struct panel_error *error);
