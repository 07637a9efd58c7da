/* What pictures travel in: data URIs, bare base64, gzip, and text with a byte-order mark. */
#pragma once

#include "base/buffer.h"
#include "render/context.h"

enum unwrapped { NOT_WRAPPED, UNWRAPPED, UNWRAP_FAILED };

/* Takes off one layer, into the empty `out`, which the caller frees in any case. */
enum unwrapped unwrap(const struct input *input, const struct render_limits *limits,
                      struct buffer *out, struct problem *problem);
