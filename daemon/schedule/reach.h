/* Whether a playlist's item can ever be shown. */
#pragma once

#include "schedule/playlist.h"

enum reach {
    REACH_SOME,
    REACH_NO_DAY,    /* its dates have passed, or have none of its weekdays */
    REACH_OUTRANKED, /* other items have the glass whenever it is open */
    REACH_QUIET,     /* what they leave of its time lies in quiet hours */
};

/*
 * From this time on, on a display with these quiet hours (or NULL) and this rest. It reads the
 * clock's face, and so ignores the hour that summer time skips.
 */
enum reach reach_of(const struct playlist *playlist, int item, const struct window *quiet,
                    int64_t rest_ms, int64_t wall);
