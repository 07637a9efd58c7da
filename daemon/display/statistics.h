/* How many renders there were, and how long they took. */
#pragma once

#include <jansson.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

#define RENDER_BUCKETS 10

struct render_statistics {
    pthread_mutex_t lock;
    int64_t count, failures;
    double seconds;
    int64_t buckets[RENDER_BUCKETS];
};

void statistics_count_render(struct render_statistics *statistics, double seconds, bool succeeded);
/* A new {"count", "failures", "seconds", "buckets": [{"le", "count"}]}, cumulative. */
json_t *statistics_to_json(struct render_statistics *statistics);
