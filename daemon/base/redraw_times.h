/* When a layout says that its picture will change. Start from {0}. */
#pragma once

#include <stdint.h>

#define MOST_REDRAW_TIMES 32

/* Ascending, each once. */
struct redraw_times {
    int count;
    int64_t wall_ms[MOST_REDRAW_TIMES];
};

/* A full list keeps the earliest. */
void redraw_times_add(struct redraw_times *times, int64_t wall_ms);
