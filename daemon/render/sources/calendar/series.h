/* When the events that share a UID take place: repeats, exceptions and moved instances. */
#pragma once

#include "base/buffer.h"
#include "render/sources/calendar/moment.h"

struct event {
    icalcomponent *component;
    const char *uid; /* empty when it has none */
    int sequence;
    size_t place; /* in the file */
    bool cancelled;
    bool is_private; /* by its own CLASS or, without one, by its series's */

    struct moment start;
    int64_t clock_length, exact_length; /* its length is the one, then the other */

    bool is_override; /* it has a RECURRENCE-ID */
    bool covers_future;
    struct moment original;
};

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

bool component_is_private(icalcomponent *component);
/* False for an event with no start. */
bool event_read(struct event *event, icalcomponent *component, struct zones *zones);
/* Adds the occurrences of events that share a UID. */
void series_expand(struct expansion *expansion, const struct event *events, size_t count);
