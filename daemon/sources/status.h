/* How each source of a dashboard is doing. */
#pragma once

#include "base/text.h"

struct source_status {
    char name[NAME_MAX_LENGTH + 1];
    bool stale;              /* the last attempt failed */
    int64_t age_seconds;     /* of the value; -1 when there is none */
    int64_t fetched_wall_ms; /* when the server last gave or confirmed it; 0 for never */
    /* Until it is to be tried again; 0 for now, -1 unless it fails and a retry could cure that. */
    int64_t retry_in_ms;
    char error[sizeof((struct problem *)0)->detail]; /* empty unless stale */
    char warning[512]; /* what is amiss in the value; empty when all is well */
    bool cut;          /* the warning begins with what a limit left out */
};

/* In the order of the set. {0} is the empty list. */
struct source_statuses {
    struct source_status *items;
    size_t count;
};

/* Room for `count`; false, with an empty list, when memory ran out. */
bool source_statuses_make(struct source_statuses *statuses, size_t count);
/* Leaves the list empty. */
void source_statuses_free(struct source_statuses *statuses);
