/* Makes well-formed XML of a feed with stray, unclosed or misspelt tags. */
#pragma once

#include "base/buffer.h"

/* Appends the feed, without what stands around it. False if there is none, or it is cut short. */
bool feed_repair(const char *text, struct buffer *out);
