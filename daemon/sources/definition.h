/* One entry of a dashboard's "sources", read once and never changed. */
#pragma once

#include "base/digest.h"
#include "base/text.h"
#include "sources/kinds.h"

#include <string.h>

struct definition_header {
    char *name, *value;
};

/* The value of a key that the worker's reader is given. */
struct definition_option {
    const struct source_key *key;
    char *text; /* NULL for a number; a choice is spelled as in its list */
    double number;
    uint32_t chosen; /* of a list of fields, a bit for each */
};

struct definition {
    char name[NAME_MAX_LENGTH + 1];
    /* Why it cannot be used, with the key as its path. Then only the name is to be read. */
    struct problem *mistake;
    const struct source_kind *kind;
    /* Equal for definitions that ask for the same document, however they read it. It is stored. */
    char identity[DIGEST_TEXT_SIZE];

    char *url, *content, *asset, *username, *password; /* as written, or NULL */
    struct definition_header *headers;
    size_t header_count;
    int64_t refresh_ms; /* the least time between two fetches */
    struct definition_option options[MOST_SOURCE_KEYS];
    size_t option_count;
};

/*
 * Checks the name, keys and values, but not where the URL leads. False only when memory ran out.
 * Call definition_free afterwards, whatever it returns.
 */
bool definition_parse(struct definition *definition, const char *name, const json_t *written);
void definition_free(struct definition *definition);

/* False for a mistake, a computed kind, and a document given as "content" or "asset". */
bool definition_is_fetched(const struct definition *definition);
/* NULL when it was not given. */
static inline const struct definition_option *definition_option(const struct definition *definition,
                                                                const char *name)
{
    for (size_t i = 0; i < definition->option_count; i++)
        if (strcmp(definition->options[i].key->name, name) == 0)
            return &definition->options[i];
    return NULL;
}
/* A new object for the worker: the type and the options. */
json_t *definition_for_reader(const struct definition *definition);
