/*
 * When a panel was last refreshed in this boot, under any name and from any state directory. Each
 * refresh leaves a mark in memory-backed storage: an empty file whose time is on the boot clock.
 */
#pragma once

#include "drivers/bus/bus.h"

/* Does its best; a daemon's own record is what keeps its rest. */
void wire_marks_set(const struct bus_wiring *wiring, int64_t end_boot);
/* The latest, or 0 for none. Those after `latest_boot` cannot be of this boot. */
int64_t wire_marks_find(const struct bus_wiring *wiring, int64_t latest_boot);
