/* When the events that share a UID take place: repeats, exceptions and moved instances. */
#pragma once

#include "base/buffer.h"
#include "render/sources/calendar/event.h"

struct occurrence {
    const struct event *event;
    int64_t start, end; /* seconds since 1970 */
};

struct expansion {
    struct zones zones;
    int64_t from, until; /* what overlaps these instants is wanted */
    size_t limit;        /* of the events that are wanted */
    int64_t steps_left;  /* below 0 when the calendar asks too much */
    struct buffer found; /* of struct occurrence, unsorted and maybe repeated */
};

/* Sorts events so that those of one UID are together, and lets instances inherit privacy. */
void series_sort(struct event *events, size_t count);
/* How many sorted events, from the first, share its UID. */
size_t series_length(const struct event *events, size_t count);
/* Adds the occurrences of events that share a UID. */
void series_expand(struct expansion *expansion, const struct event *events, size_t count);
