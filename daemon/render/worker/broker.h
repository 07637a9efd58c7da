/*
 * Landlock's stand-in, for kernels built without it. The kernel hands each open() of the worker
 * to a second process, which opens the file itself and passes it in only if it is on the list.
 */
#pragma once

#include "base/buffer.h"

/* `readable` is from readable_list. False leaves this process as it was. */
bool broker_start(const struct buffer *readable);
