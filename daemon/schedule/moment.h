/* One reading of the clocks. Names ending in _boot and _wall say which clock a time is on. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Late enough to mean "no such time", with room to add to it. */
#define NEVER (INT64_MAX / 4)

struct moment {
    int64_t boot, wall; /* milliseconds */
    bool synchronised;  /* the wall clock can be believed */
};

static inline int64_t earlier(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t later(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static inline int64_t boot_time_of(const struct moment *now, int64_t wall)
{
    return wall >= NEVER ? NEVER : wall - now->wall + now->boot;
}

static inline int64_t wall_time_of(const struct moment *now, int64_t boot)
{
    return boot >= NEVER ? NEVER : boot - now->boot + now->wall;
}
