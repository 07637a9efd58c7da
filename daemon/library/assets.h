/* Stored pictures, fonts, sheets and calendars. An entry is a new {"name", "kind", ...}. */
#pragma once

#include "library/library.h"

/* A new array of entries, by name. */
json_t *library_list_assets(struct library *library, struct problem *problem);
/* Appends the file to `content`, and returns its entry. */
json_t *library_get_asset(struct library *library, const char *name, struct spool *content,
                          char tag[TAG_SIZE], struct problem *problem);
/* The same for something that is being drawn, where a missing one is the drawing's mistake. */
bool library_supply_asset(struct library *library, const char *name, struct spool *content,
                          struct problem *problem);
/* A 404 if there is no such asset, and a 422 for another kind. */
bool library_has_picture(struct library *library, const char *name, struct problem *problem);
/* Has the worker inspect it, and returns its entry. `created` says that the name was new. */
json_t *library_put_asset(struct library *library, const char *name, const struct spool *body,
                          const struct precondition *precondition, char tag[TAG_SIZE],
                          bool *created, struct problem *problem);
/* One that is in use is a 409. */
bool library_delete_asset(struct library *library, const char *name,
                          const struct precondition *precondition, struct problem *problem);
