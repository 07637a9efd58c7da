#include "display/statistics.h"

static const double bounds[RENDER_BUCKETS] = {0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60};

void statistics_count_render(struct render_statistics *statistics, double seconds, bool succeeded)
{
    pthread_mutex_lock(&statistics->lock);
    statistics->count++;
    statistics->failures += !succeeded;
    statistics->seconds += seconds;
    for (size_t i = 0; i < RENDER_BUCKETS; i++)
        statistics->buckets[i] += seconds <= bounds[i];
    pthread_mutex_unlock(&statistics->lock);
}

json_t *statistics_to_json(struct render_statistics *statistics)
{
    json_t *buckets = json_array();
    pthread_mutex_lock(&statistics->lock);
    for (size_t i = 0; i < RENDER_BUCKETS; i++)
        json_array_append_new(buckets, json_pack("{s:f, s:I}", "le", bounds[i], "count",
                                                 (json_int_t)statistics->buckets[i]));
    json_t *all = json_pack("{s:I, s:I, s:f, s:o}", "count", (json_int_t)statistics->count,
                            "failures", (json_int_t)statistics->failures, "seconds",
                            statistics->seconds, "buckets", buckets);
    pthread_mutex_unlock(&statistics->lock);
    return all;
}
