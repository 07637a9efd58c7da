/* Who uses what. A check that cannot tell fails, so that nothing is lost. */
#pragma once

#include "library/shelf.h"

/* What the worker found in dashboards whose facts do not list their assets. Start from {0}. */
struct survey {
    json_t *assets;     /* by dashboard */
    uint64_t adoptions; /* the library's, when it was taken */
};

/* Waits for the worker, so it comes before library_hold. Release with survey_free. */
bool survey_take(struct library *library, struct survey *survey, struct problem *problem);
void survey_free(struct survey *survey);

/* A 409 if the asset with these facts is among the `names` that this dashboard uses. */
bool usage_is_unnamed(const json_t *asset, const json_t *names, const char *dashboard,
                      struct problem *problem);

/* The rest need the library held, if what they say is to stay true. */

/* False when a reload has come between. */
bool survey_is_current(const struct library *library, const struct survey *survey);
/* A 409 that names the first dashboard to use the asset with these facts. */
bool usage_no_dashboard_uses(struct library *library, const json_t *asset,
                             const struct survey *survey, struct problem *problem);
/* A 409 if the display's playlist shows it, even while a pinned dashboard stands in for that. */
bool usage_is_unlisted(struct library *library, const char *display, const char *kind,
                       const char *name, struct problem *problem);
