#include "compose/statistics.h"

const double render_bucket_bounds[RENDER_BUCKETS] = {0.025, 0.05, 0.1, 0.25, 0.5,
                                                     1,     2.5,  5,   15,   60};

void render_statistics_count(struct render_statistics *statistics, double seconds, bool succeeded)
{
    statistics->count++;
    statistics->failures += !succeeded;
    statistics->seconds += seconds;
    for (int i = 0; i < RENDER_BUCKETS; i++)
        statistics->buckets[i] += seconds <= render_bucket_bounds[i];
}
