/* Turns a fetched document into a dashboard's data: the "sources" module. */
#pragma once

#include "render/sources/document.h"

struct source_reader {
    const char *type;
    json_t *(*read)(const struct source_document *document, struct problem *problem);
};

/* One row for each fetched kind of sources/kinds.c, then one with no type. */
extern const struct source_reader source_readers[];

struct source_parser {
    /*
     * `source` is the dashboard's entry, with its "type". Returns a new value, and adds to the
     * arrays "warnings" and "cuts" of `remarks`.
     */
    json_t *(*parse)(struct render_context *context, const json_t *source, const char *content_type,
                     const struct input *input, const json_t *remarks, struct problem *problem);
    /* As source_inspect. */
    json_t *(*inspect)(const struct input *input, bool may_be_list, struct problem *problem);
};

extern const struct source_parser source_parser;
