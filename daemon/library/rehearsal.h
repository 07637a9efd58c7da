/* Whether a dashboard can be drawn, as far as that does not depend on its sources. No network. */
#pragma once

#include "library/dashboards.h"

/* All of it is borrowed. */
struct rehearsal {
    const char *name;
    const json_t *layout;
    bool patient;         /* it may take as long as a render, and fails if it cannot be done */
    pin_check *is_pinned; /* or NULL */
    void *context;
};

/* Start from {0}. Release with verdict_free, after a failure too. */
struct verdict {
    struct warnings faults;   /* each fails the drawing, or costs it an element */
    struct warnings warnings; /* it is drawn all the same, or will be once data is pushed */
};

/* It must suit each display that plays it, or any one if none does. Waits for the worker. */
bool library_rehearse(struct library *library, const struct rehearsal *rehearsal,
                      struct verdict *verdict, struct problem *problem);
/* A 422 with the first fault, if there is one. */
bool verdict_accepts(const struct verdict *verdict, struct problem *problem);
void verdict_free(struct verdict *verdict);
