/* The little that the daemon reads of a layout: its root's template, refresh and sources. */
#pragma once

#include "schedule/cadence.h"
#include "sources/sources.h"

/* A new reference to the layout that it is, or that its template makes. */
json_t *dashboard_expand(json_t *document, struct problem *problem);
/* The same, having checked `refresh` and `sources`. */
json_t *dashboard_prepare(struct sources *sources, json_t *document, struct problem *problem);
/* Has the worker check the rest. Returns a new array of the assets that it names. */
json_t *dashboard_check(struct worker *worker, const json_t *dashboard, struct problem *problem);

/* New facts to keep beside it. They lack "assets" if `worker` is NULL, and "setup" if that is. */
json_t *dashboard_facts(struct worker *worker, const json_t *dashboard, const json_t *setup,
                        struct problem *problem);

/* Borrowed; NULL when it has none. */
const json_t *dashboard_sources(const json_t *dashboard);
/* Likewise: the pictures that a slideshow names in its settings. */
json_t *dashboard_slides(const json_t *dashboard);
/* Its `refresh`, or the default: often if it has sources, else at midnight. */
const char *dashboard_refresh(const json_t *dashboard, char scratch[32]);
