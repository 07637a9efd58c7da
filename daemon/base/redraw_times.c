#include "base/redraw_times.h"

void redraw_times_add(struct redraw_times *times, int64_t wall_ms)
{
    int place = 0;
    while (place < times->count && times->wall_ms[place] < wall_ms)
        place++;
    if (place == MOST_REDRAW_TIMES || (place < times->count && times->wall_ms[place] == wall_ms))
        return;
    if (times->count < MOST_REDRAW_TIMES)
        times->count++;
    for (int i = times->count - 1; i > place; i--)
        times->wall_ms[i] = times->wall_ms[i - 1];
    times->wall_ms[place] = wall_ms;
}
