#include "sources/cache.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_UNSHOWN (2 * MOST_SOURCES)
#define MOST_UNSHOWN_BYTES ((int64_t)16 << 20)

const struct config *cache_config(struct sources *sources)
{
    pthread_mutex_lock(&sources->lock);
    const struct config *config = config_retain(sources->config);
    pthread_mutex_unlock(&sources->lock);
    return config;
}

struct fetch_rules cache_fetch_rules(struct sources *sources, const struct config *config)
{
    return (struct fetch_rules){.timeout_ms = config->fetch.timeout_ms,
                                .most_bytes = config->fetch.source_bytes,
                                .redirects = config->fetch.redirects,
                                .allow_link_local = config->fetch.allow_link_local,
                                .ca_file = config->fetch.ca_file,
                                .stop = &sources->stopping};
}

void cache_key(const char *dashboard, const struct definition *definition,
               char key[DOCUMENT_KEY_SIZE])
{
    snprintf(key, DOCUMENT_KEY_SIZE, "%.*s/%s/%s", NAME_MAX_LENGTH, dashboard ? dashboard : "",
             definition->name, definition->identity);
}

void cache_key_dashboard(const char *key, char dashboard[NAME_MAX_LENGTH + 1])
{
    snprintf(dashboard, NAME_MAX_LENGTH + 1, "%.*s", (int)strcspn(key, "/"), key);
}

static struct entry **find_link(struct sources *sources, const char *key)
{
    struct entry **link = &sources->entries;
    while (*link && strcmp((*link)->document.key, key) != 0)
        link = &(*link)->next;
    return link;
}

struct entry *cache_find(struct sources *sources, const char *dashboard,
                         const struct definition *definition)
{
    char key[DOCUMENT_KEY_SIZE];
    cache_key(dashboard, definition, key);
    return *find_link(sources, key);
}

static void free_entry(struct entry *entry)
{
    if (entry)
        spool_close(&entry->document.body);
    free(entry);
}

static struct entry *new_entry(struct sources *sources, const char *key, bool may_be_stored)
{
    struct entry *entry = calloc(1, sizeof *entry);
    if (!entry)
        return NULL;
    text_copy(entry->document.key, DOCUMENT_KEY_SIZE, key);
    entry->document.body = SPOOL_EMPTY;
    if (may_be_stored) {
        pthread_mutex_unlock(&sources->lock);
        document_load(&entry->document, sources->store);
        pthread_mutex_lock(&sources->lock);
    }
    entry->shown = entry->document.digest[0] != '\0';
    return entry;
}

struct entry *cache_hold(struct sources *sources, const char *dashboard,
                         const struct definition *definition)
{
    char key[DOCUMENT_KEY_SIZE];
    cache_key(dashboard, definition, key);
    struct entry *entry = *find_link(sources, key) ? NULL : new_entry(sources, key, dashboard);
    /* Another thread may have loaded it meanwhile. */
    struct entry **link = find_link(sources, key);
    if (*link) {
        free_entry(entry);
        entry = *link;
        *link = entry->next;
    }
    if (!entry)
        return NULL;
    entry->next = sources->entries;
    sources->entries = entry;
    entry->holders++;
    return entry;
}

void cache_release(struct entry *entry)
{
    if (entry && --entry->holders == 0 && entry->dropped)
        free_entry(entry);
}

static void drop(struct entry **link)
{
    struct entry *entry = *link;
    *link = entry->next;
    entry->dropped = true;
    entry->holders++;
    cache_release(entry);
}

void cache_drop(struct sources *sources, document_filter *is_doomed, const void *context)
{
    for (struct entry **link = &sources->entries; *link;) {
        if (!is_doomed || is_doomed(context, (*link)->document.key))
            drop(link);
        else
            link = &(*link)->next;
    }
}

void cache_trim(struct sources *sources)
{
    int count = 0;
    int64_t bytes = 0;
    for (struct entry **link = &sources->entries; *link;) {
        const struct entry *entry = *link;
        if (!entry->shown && !entry->holders) {
            if (++count > MOST_UNSHOWN || bytes > MOST_UNSHOWN_BYTES) {
                drop(link);
                continue;
            }
            bytes += (int64_t)entry->document.body.size;
        }
        link = &(*link)->next;
    }
}
