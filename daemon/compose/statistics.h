/* How many renders there were, and how long they took. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define RENDER_BUCKETS 10

/* In seconds. */
extern const double render_bucket_bounds[RENDER_BUCKETS];

struct render_statistics {
    int64_t count, failures;
    double seconds;
    int64_t buckets[RENDER_BUCKETS]; /* how many took no longer than each bound */
};

void render_statistics_count(struct render_statistics *statistics, double seconds, bool succeeded);
