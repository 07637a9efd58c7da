/* What the `bus` setting can name. Code asks a kind for its properties, never which one it is. */
#pragma once

#include <stdbool.h>

struct bus_kind {
    const char *name;
    bool wears_glass; /* so the limits on refreshing are enforced */
    bool has_wires;   /* devices and lines of this machine, which only one display may have */
};

/* The default comes first. The names are in the same order, and NULL-terminated. */
extern const struct bus_kind bus_kinds[];
extern const char *const bus_kind_names[];
