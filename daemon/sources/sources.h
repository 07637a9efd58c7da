/* The data behind dashboards: fetched, checked by the worker, and remembered while it is down. */
#pragma once

#include "base/spool.h"
#include "config/config.h"
#include "sources/failures.h"
#include "sources/set.h"
#include "sources/status.h"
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

/* Checks a set against the configuration in force, with no network. A mistake is a 422. */
bool sources_validate(struct sources *sources, const struct source_set *set,
                      struct problem *problem);

/* Whose sources are wanted, and what for. All of it is borrowed for the call. */
struct source_lookup {
    const char *dashboard; /* NULL for a layout that is not stored */
    const struct source_set *set;
    const json_t *sign; /* as in render/context.h */
    int64_t reuse_ms;   /* what was fetched this recently will do */
    bool background;    /* a playlist asks, not a person */
    /* Appends a stored file. */
    bool (*read_asset)(void *library, const char *name, struct spool *out, struct problem *problem);
    void *library;
};

/*
 * Fetches what is due, in parallel, and blocks until each has answered or timed out. Returns a new
 * {name: value} and fills `statuses`, for source_statuses_free. A source that fails or is mistaken
 * gives its last good value, or null, and its status says why.
 * Returns NULL, with no statuses, only when memory ran out or too many wait for downloads.
 */
json_t *sources_gather(struct sources *sources, const struct source_lookup *lookup,
                       struct source_statuses *statuses, struct problem *problem);

/* Keeps a lookup's pictures at hand from before they are gathered until they have been drawn. */
struct source_holds {
    struct entry *entries[MOST_SOURCES];
    size_t count;
};
void sources_hold_pictures(struct sources *sources, const struct source_lookup *lookup,
                           struct source_holds *holds);
void sources_release_pictures(struct sources *sources, const struct source_holds *holds);
/* The last good bytes of the lookup's `image` source of that name. */
bool sources_read_picture(struct sources *sources, const struct source_lookup *lookup,
                          const char *name, struct spool *out, struct problem *problem);

/* These two never wait for a server or the disk. False, with an empty list, when memory ran out. */
bool sources_report(struct sources *sources, const char *dashboard, const struct source_set *set,
                    struct source_statuses *statuses);
/* Counted since the start. For source_failures_free. */
bool sources_count_failures(struct sources *sources, struct source_failures *failures);

/* Stores the last good documents that changed, for after a restart. Called once they are shown. */
void sources_keep(struct sources *sources, const char *dashboard, const struct source_set *set);
/* Drops what the dashboard kept, in memory and on disk, but for the sources of `set`. */
void sources_prune_dashboard(struct sources *sources, const char *dashboard,
                             const struct source_set *set);
/* Gives a new reference to a dashboard's set, NULL if it is gone. False when it cannot tell. */
typedef bool source_set_finder(void *context, const char *dashboard, const struct source_set **set);
/* The same for every dashboard that has kept anything. Asks once each, holding no lock. */
void sources_prune_all(struct sources *sources, source_set_finder *find, void *context);
/* Overwrites the secrets in stored copies that are not known to be free of them. */
void sources_scrub_all(struct sources *sources, source_set_finder *find, void *context);

/* One picture or layout by URL, under the same rules and the body limit. Blocks. */
bool sources_fetch_url(struct sources *sources, const char *url, bool background, struct spool *out,
                       struct problem *problem);
