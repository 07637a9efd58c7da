/* The documents in memory, and the state that the files behind sources.h share. */
#pragma once

#include "sources/definition.h"
#include "sources/document.h"
#include "sources/gate.h"
#include "sources/sources.h"

#include <pthread.h>

struct entry {
    struct entry *next; /* the most recently used come first */
    struct document document;
    int holders;
    int64_t held_ms; /* when it was last wanted, on the boot clock */
    bool fetching;
    bool shown;    /* its data has been on a display, so a change is saved at the stop */
    bool unloaded; /* its body, if it has one, is in the store only */
    bool unkept;   /* the store had no room for its body */
    bool dropped;  /* out of the list; its last holder frees it */
};

struct sources {
    struct store *store;
    struct worker *worker;
    atomic_bool stopping;
    struct gate gate; /* playlists pass it by: there is one for each display at most */

    pthread_mutex_t storing; /* keeps changes to the store in order; taken before `lock` */

    /* Guards the rest, and every entry. The status needs it, so it never waits for the disk. */
    pthread_mutex_t lock;
    pthread_cond_t fetch_ended;
    const struct config *config;
    struct entry *entries;
    struct source_failures failures;
};

/* A new reference to the configuration. Takes the lock. */
const struct config *cache_config(struct sources *sources);
struct fetch_rules cache_fetch_rules(struct sources *sources, const struct config *config);
void cache_key(const char *dashboard, const struct definition *definition,
               char key[DOCUMENT_KEY_SIZE]);
void cache_key_dashboard(const char *key, char dashboard[NAME_MAX_LENGTH + 1]);
/* Whether it is a stored dashboard's, and so may have a copy in the store. */
bool cache_key_is_stored(const char *key);

/* These need the lock. */

/* The entry of a source, if it is in memory. */
struct entry *cache_find_key(struct sources *sources, const char *key);
struct entry *cache_find(struct sources *sources, const char *dashboard,
                         const struct definition *definition);
/* The same with its body, made if need be; the lock is let go to load it. NULL without memory. */
struct entry *cache_hold(struct sources *sources, const char *dashboard,
                         const struct definition *definition);
void cache_release(struct entry *entry);
/* With no filter, drops all. */
void cache_drop(struct sources *sources, document_filter *is_doomed, const void *context);
struct source_status cache_status(struct entry *entry, const char *name);
