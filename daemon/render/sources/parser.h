/* Turns a fetched document into a dashboard's data: the "sources" module. */
#pragma once

#include "render/context.h"

struct source_parser {
    /* `source` is the dashboard's entry, with its "type". Returns a new value. */
    json_t *(*parse)(struct render_context *context, const json_t *source, const char *content_type,
                     const struct input *input, struct problem *problem);
};

extern const struct source_parser source_parser;
