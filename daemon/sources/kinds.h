/* The kinds of source. One that the worker reads also has a row in render/sources/parser.c. */
#pragma once

#include "base/fetch.h"
#include "base/weather_fields.h"
#include "config/config.h"

#define MOST_SOURCE_KEYS 16

struct definition;

struct source_key {
    const char *name;
    enum {
        KEY_TEXT,
        KEY_NAME,
        KEY_CHOICE,
        KEY_WHOLE,
        KEY_NUMBER,
        KEY_DURATION,
        KEY_HEADERS,
        KEY_LETTER,
        KEY_FIELDS
    } form;
    bool identifies; /* another value asks for another document */
    bool for_reader; /* the worker is given it, so it is never a credential */
    bool required;   /* unless the document is given as "content" or "asset" */
    double least, most;
    const char *const *choices;
    const struct weather_field *fields; /* the list may have any of these */
};

struct source_kind {
    const char *name;
    const char *aliases[4]; /* what people also call it; ends at the first NULL */
    const struct source_key *keys[MOST_SOURCE_KEYS]; /* besides "type"; ends at the first NULL */

    /* Gives a new value with no document. A kind without this is fetched, and read by the worker.
     */
    json_t *(*compute)(void);
    /* These may be NULL: the URL when none is given, and what the other keys add to it. */
    const char *(*default_url)(const struct config *config);
    void (*complete_url)(const struct definition *definition, struct buffer *url);
    struct fetch_manner manner;
    bool is_picture; /* its value only names it, and a layout asks for the bytes */
};

/* Ends in a row with no name. */
extern const struct source_kind source_kinds[];

/* In any letter case. `name` may be NULL. An unknown one is a 422 that offers the others. */
const struct source_kind *source_kind_find(const char *name, struct problem *problem);
/* Likewise, but the name is exact. */
const struct source_key *source_kind_key(const struct source_kind *kind, const char *name,
                                         struct problem *problem);
