/* The data behind dashboards: fetched, checked by the worker, and remembered while it is down. */
#pragma once

#include "base/spool.h"
#include "config/config.h"
#include "store/records.h"
#include "worker/worker.h"

struct sources;

/* Starts no thread and loads no library. Every function is thread-safe. */
struct sources *sources_new(const struct config *config, struct store *store,
                            struct worker *worker);
void sources_configure(struct sources *sources, const struct config *config);
/* Ends the fetches under way, fails later ones, and stores what is not stored yet. */
void sources_stop(struct sources *sources);
void sources_free(struct sources *sources);

/* Checks a dashboard's "sources" object (or NULL) with no network; a mistake is a 422. */
bool sources_check(struct sources *sources, const json_t *definitions, struct problem *problem);

struct source_query {
    const char *dashboard;     /* NULL for a layout that is not stored */
    const json_t *definitions; /* its checked "sources" object, or NULL */
    const json_t *sign;        /* as in render/context.h */
    bool preview;              /* what was fetched moments ago will do */
};

/*
 * Fetches what is due, in parallel, and blocks until each has answered or timed out. Returns a new
 * {"values": {name: value}, "status": {name: {"stale", "age", "fetched_at", "error"}}}. A source
 * that fails gives its last good value, or null if it never had one. Writes nothing to disk.
 */
json_t *sources_collect(struct sources *sources, const struct source_query *query);
/* The "status" above as it stands, with no fetching or waiting. */
json_t *sources_status(struct sources *sources, const struct source_query *query);
/* The last good bytes of the query's `image` source of that name. */
bool sources_read_image(struct sources *sources, const struct source_query *query, const char *name,
                        struct spool *out, struct problem *problem);
/* Stores the last good documents that changed, for after a restart. Called once they are shown. */
void sources_persist(struct sources *sources, const struct source_query *query);
/* Drops what the dashboard kept, but for the query's definitions (NULL keeps nothing). */
void sources_prune(struct sources *sources, const struct source_query *query);
/* A new array of {"dashboard", "source", "failures"}, counted since the start. */
json_t *sources_statistics(struct sources *sources);

/* One picture or layout by URL, under the same rules and the body limit. Blocks. */
bool sources_fetch_url(struct sources *sources, const char *url, struct spool *out,
                       struct problem *problem);
