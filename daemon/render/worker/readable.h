/* The only files that the worker may read: libraries, fonts, and the system's data for them. */
#pragma once

#include "base/buffer.h"

/* Appends those that exist, free of symbolic links, each ending in a NUL. */
void readable_list(struct buffer *list);
/* The first path after NULL, and NULL after the last. */
const char *readable_next(const struct buffer *list, const char *path);
/* Whether a path free of symbolic links is on the list, or beneath a folder that is. */
bool readable_covers(const struct buffer *list, const char *path);
