/* The command line of epaper-render, parsed and checked. */
#pragma once

#include "base/limits.h"
#include "base/render_options.h"
#include "drivers/model.h"

enum action { ACTION_RENDER, ACTION_LIST_MODELS, ACTION_SCHEMA, ACTION_HELP, ACTION_VERSION };

/* Strings point into argv, and are NULL when not given. */
struct arguments {
    enum action action;
    const struct model *model;
    struct palette palette; /* the model's, with --ink applied */
    struct render_options options;
    struct render_limits limits;
    int display_rotate;
    bool simd, timings;
    const char *input, *data, *assets, *preview, *planes;
    json_t *sign; /* as in render/context.h, without the assets */
};

extern const char arguments_help[];

/*
 * Also respells the flags among `words`, and puts the process in the time zone asked for. Call
 * arguments_free even after a failure.
 */
bool arguments_parse(struct arguments *arguments, int count, char **words, struct problem *problem);
void arguments_free(struct arguments *arguments);
