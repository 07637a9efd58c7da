/* Reads dashboards and playlists from wherever they are kept, and keeps displays in step with them.
 */
#pragma once

#include "display/display.h"
#include "store/documents.h"

/* With the display's turn: gives it its playlist as that now stands. */
void library_load_playlist(struct display *display);
/* Has each display render again if what it shows may depend on this. */
void library_changed(struct sign *sign, const char *kind, const char *name);
/* Adds a warning if `what` comes round faster than the display may refresh. */
void library_warn_of_pace(json_t *warnings, const char *what, int64_t interval_ms,
                          const struct display_config *settings);
