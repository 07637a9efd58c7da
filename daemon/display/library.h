/* Reads dashboards and playlists from wherever they are kept, and keeps displays in step with them.
 */
#pragma once

#include "display/display.h"
#include "store/documents.h"

/* A new reference to a declared or stored document; a missing one is a 404. Never change it. */
json_t *library_read(struct sign *sign, const char *kind, const char *name,
                     struct problem *problem);
/* Parses a request's body, within the size limit of layouts. */
json_t *library_parse(struct sign *sign, const struct spool *body, struct problem *problem);
/* With the display's turn: gives it its playlist as that now stands. */
void library_load_playlist(struct display *display);
/* Has each display render again if what it shows may depend on this. */
void library_changed(struct sign *sign, const char *kind, const char *name);
/* Adds a warning if `what` comes round faster than the display may refresh. */
void library_warn_of_pace(json_t *warnings, const char *what, int64_t interval_ms,
                          const struct display_config *settings);
