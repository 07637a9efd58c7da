/* What the command reads: its input, the assets in a folder, and URLs. */
#pragma once

#include "render/command/arguments.h"
#include "render/inputs.h"

#include <limits.h>

struct files {
    struct inputs inputs;
    const struct render_limits *limits;
    char assets[PATH_MAX];
};

void files_open(struct files *files, const struct arguments *arguments);
void files_close(struct files *files);
/* `location` is a path, an http(s) URL, or "-". */
bool files_read(struct files *files, const char *location, struct input *out,
                struct problem *problem);
/* A new array for render_context's sign.assets. */
json_t *files_list_assets(struct files *files);
/* For render_context, whose owner is the struct files. */
bool files_read_resource(struct render_context *context, const char *kind, const char *name,
                         struct input *out, struct problem *problem);
