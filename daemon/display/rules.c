#include "display/rules.h"

#include "config/viewer.h"
#include "store/frames.h"

#include <stdlib.h>

struct rules rules_of(const struct display_config *settings, const struct panel *panel)
{
    struct rules rules = {
        .min_interval_ms = settings->min_interval_ms,
        .max_interval_ms = settings->max_interval_ms,
        .typical_refresh_ms = panel->typical_refresh_ms,
        .longest_refresh_ms = panel->longest_refresh_ms,
        .has_quiet_hours = settings->quiet_from != settings->quiet_until,
        .quiet_hours = window_daily(settings->quiet_from, settings->quiet_until),
        .full_refresh_every = settings->full_refresh_every,
        .clean_every = settings->clean_every,
        .spread_share = arc4random_uniform(1000),
    };
    struct frame white;
    if (viewer_frame(settings, &white, &(struct problem){0}))
        rules.white = frame_hash(&white, &settings->palette);
    frame_free(&white);
    return rules;
}
