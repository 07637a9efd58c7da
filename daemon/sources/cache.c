#include "sources/cache.h"

#include "base/clock.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

bool cache_key_is_stored(const char *key)
{
    return key[0] != '/';
}

static struct entry **find_link(struct sources *sources, const char *key)
{
    struct entry **link = &sources->entries;
    while (*link && strcmp((*link)->document.key, key) != 0)
        link = &(*link)->next;
    return link;
}

struct entry *cache_find_key(struct sources *sources, const char *key)
{
    return *find_link(sources, key);
}

struct entry *cache_find(struct sources *sources, const char *dashboard,
                         const struct definition *definition)
{
    char key[DOCUMENT_KEY_SIZE];
    cache_key(dashboard, definition, key);
    return cache_find_key(sources, key);
}

static struct entry *new_entry(const char *key, bool may_be_stored)
{
    struct entry *entry = calloc(1, sizeof *entry);
    if (!entry)
        return NULL;
    text_copy(entry->document.key, DOCUMENT_KEY_SIZE, key);
    entry->document.body = SPOOL_EMPTY;
    entry->unloaded = may_be_stored;
    return entry;
}

static void load(struct sources *sources, struct entry *entry)
{
    struct document stored = {.body = SPOOL_EMPTY};
    text_copy(stored.key, DOCUMENT_KEY_SIZE, entry->document.key);
    pthread_mutex_unlock(&sources->lock);
    document_load(&stored, sources->store);
    pthread_mutex_lock(&sources->lock);
    /* Another thread may have loaded it meanwhile. */
    if (!entry->unloaded) {
        spool_close(&stored.body);
        return;
    }
    document_adopt(&entry->document, &stored);
    entry->unloaded = false;
    entry->shown |= stored.digest[0] != '\0';
}

struct entry *cache_hold(struct sources *sources, const char *dashboard,
                         const struct definition *definition)
{
    char key[DOCUMENT_KEY_SIZE];
    cache_key(dashboard, definition, key);
    struct entry **link = find_link(sources, key), *entry = *link;
    if (entry)
        *link = entry->next;
    else
        entry = new_entry(key, dashboard && definition_is_fetched(definition));
    if (!entry)
        return NULL;
    entry->next = sources->entries;
    sources->entries = entry;
    entry->holders++;
    entry->held_ms = clock_boot_ms();
    if (entry->unloaded)
        load(sources, entry);
    return entry;
}

void cache_release(struct entry *entry)
{
    if (entry && --entry->holders == 0 && entry->dropped) {
        spool_close(&entry->document.body);
        free(entry);
    }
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

struct source_status cache_status(struct entry *entry, const char *name)
{
    struct source_status status =
        document_status(&entry->document, name, clock_boot_ms(), clock_wall_ms());
    const size_t length = strlen(status.warning);
    if (entry->unkept)
        snprintf(
            status.warning + length, sizeof status.warning - length,
            "%sthere is no room to keep its data for an outage; raise source_storage in [limits]",
            length ? "; " : "");
    return status;
}
