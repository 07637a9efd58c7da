/* The command's output files, which appear together or not at all. */
#pragma once

#include "base/problem.h"

#include <limits.h>

struct output {
    const char *path; /* "-" is standard output; NULL asks for nothing */
    const void *data;
    size_t size;
    char target[PATH_MAX], temporary[PATH_MAX + 8]; /* private */
};

bool outputs_write(struct output *outputs, size_t count, struct problem *problem);
