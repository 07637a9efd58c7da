/* Named layouts, and the data that is pushed to them. Returned JSON is new. */
#pragma once

#include "library/library.h"
#include "schedule/cadence.h"

/* An array, by name, of {"name", "refresh", "declared", "template", "setup", "updated_at"}. */
json_t *library_list_dashboards(struct library *library, struct problem *problem);
/* Its layout, with a template expanded. `tag` may be NULL. */
json_t *library_get_dashboard(struct library *library, const char *name, char tag[TAG_SIZE],
                              struct problem *problem);
/* A 404 if it is not there. */
bool library_has_dashboard(struct library *library, const char *name, struct problem *problem);
/* How often it is to be rendered. */
bool library_get_refresh(struct library *library, const char *name, struct cadence *refresh,
                         struct problem *problem);

/* A dashboard that is well formed, and not stored yet. */
struct draft {
    json_t *layout, *facts;
};

/* Takes a layout or {"template", "settings"}. Release with draft_free, after a failure too. */
bool library_draft_dashboard(struct library *library, const char *name, const struct spool *body,
                             struct draft *draft, struct problem *problem);
void draft_free(struct draft *draft);
/* `created` says that the name was new. */
bool library_put_dashboard(struct library *library, const char *name, const struct draft *draft,
                           const struct precondition *precondition, char tag[TAG_SIZE],
                           bool *created, struct problem *problem);

/* What was last pushed to it; an empty object if nothing was. `tag` may be NULL. */
json_t *library_get_data(struct library *library, const char *name, char tag[TAG_SIZE],
                         struct problem *problem);
bool library_put_data(struct library *library, const char *name, const struct spool *body,
                      const struct precondition *precondition, char tag[TAG_SIZE],
                      struct problem *problem);

/* Pins are the displays' own. Asked while the library is held. */
typedef bool pin_check(void *context, const char *display, const char *dashboard);
/* With its data. One that is pinned or in a playlist is a 409. */
bool library_delete_dashboard(struct library *library, const char *name,
                              const struct precondition *precondition, pin_check *is_pinned,
                              void *context, struct problem *problem);
