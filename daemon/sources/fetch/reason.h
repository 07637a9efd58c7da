/* A server's own words for why it refuses. */
#pragma once

#include "base/buffer.h"

#include <jansson.h>

#define REASON_SIZE 160

/* One line from an error's body, with the strings of `hidden` overwritten; empty if it has none. */
void reason_find(const struct buffer *body, long status, const json_t *hidden,
                 char reason[REASON_SIZE]);
