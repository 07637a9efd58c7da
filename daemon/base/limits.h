/* What one input may cost. */
#pragma once

#include <stdint.h>

struct render_limits {
    int64_t body_bytes;
    int64_t pixels;
    int64_t layout_bytes, layout_depth, layout_elements;
    int64_t time_ms;
    int64_t memory_bytes;
};

/* Memory is half the machine's, and at most 1 GiB. */
struct render_limits render_limits_default(void);
