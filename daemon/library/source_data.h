/* The last good data of dashboards' sources lasts as long as its source is defined. */
#pragma once

#include "library/library.h"

/* Both need the library held. */

/* Drops what the dashboard kept, but for the sources of `layout`, which may be NULL. */
void library_prune_dashboard(struct library *library, const char *name, const json_t *layout);
/* The same for all, after a start, a reload or a restore. What cannot be read is left alone. */
void library_prune_all(struct library *library);
