/* The files that one render reads, kept in memory until it ends. Start from {0}. */
#pragma once

#include "render/context.h"

struct inputs {
    struct held_input *first;
};

/* Maps a regular file whole, or reads anything else to its end. More than `limit` is a 413. */
bool inputs_add(struct inputs *inputs, int fd, const char *name, int64_t limit, struct input *out,
                struct problem *problem);
/* What was added under that name. */
bool inputs_find(const struct inputs *inputs, const char *name, struct input *out);
/* Leaves the set empty and usable. */
void inputs_release(struct inputs *inputs);
