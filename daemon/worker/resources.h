/*
 * Answers the child when a layout needs an asset, a source or a URL. Downloads are slow, and must
 * not hold up other callers: a URL is first answered with a stand-in and noted, then fetched
 * after the turn, and the render is repeated.
 */
#pragma once

#include "worker/worker.h"

struct resources {
    resource_reader *read; /* may be NULL */
    void *context;
    json_t *urls;           /* null (wanted), [offset, size] in `downloads`, or a problem */
    struct spool downloads; /* all in one, so that many cost one descriptor */
    int rounds;
    int64_t spent_ms;
};

struct resources resources_start(resource_reader *read, void *context);
void resources_free(struct resources *resources);
/* Never waits for the network. The caller closes `out`, whatever the result. */
bool resources_read(struct resources *resources, const char *kind, const char *name,
                    struct spool *out, struct problem *problem);
/* Fetches the URLs that got a stand-in. True if there were any, and the render must be repeated. */
bool resources_fetch_wanted(struct resources *resources, const struct render_limits *limits);
