#include "base/limits.h"

#include "base/clock.h"

#include <unistd.h>

#define MIB (INT64_C(1) << 20)

struct render_limits render_limits_default(void)
{
    const int64_t half = (int64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE) / 2;
    return (struct render_limits){
        .body_bytes = 64 * MIB,
        .pixels = 250000000,
        .layout_bytes = MIB,
        .layout_depth = 64,
        .layout_elements = 10000,
        .time_ms = 60 * SECOND_MS,
        .memory_bytes = half > 0 && half < 1024 * MIB ? half : 1024 * MIB,
    };
}
