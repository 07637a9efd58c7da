/* Drops what is kept for sources and dashboards that are gone. */
#include "sources/cache.h"

#include <string.h>

struct survivors {
    const char *dashboard;
    const struct source_set *set;
};

static bool is_obsolete(const void *context, const char *key)
{
    const struct survivors *survivors = context;
    char dashboard[NAME_MAX_LENGTH + 1], kept[DOCUMENT_KEY_SIZE];
    cache_key_dashboard(key, dashboard);
    if (strcmp(dashboard, survivors->dashboard) != 0)
        return false;
    for (size_t i = 0; i < source_set_count(survivors->set); i++) {
        cache_key(dashboard, source_set_at(survivors->set, i), kept);
        if (strcmp(key, kept) == 0)
            return false;
    }
    return true;
}

void sources_prune_dashboard(struct sources *sources, const char *dashboard,
                             const struct source_set *set)
{
    const struct survivors survivors = {dashboard, set};
    struct source_failures *failures = &sources->failures;
    if (!dashboard)
        return;
    pthread_mutex_lock(&sources->storing);
    document_delete_stored(sources->store, is_obsolete, &survivors);
    pthread_mutex_lock(&sources->lock);
    cache_drop(sources, is_obsolete, &survivors);
    for (size_t i = failures->count; i-- > 0;)
        if (strcmp(failures->items[i].dashboard, dashboard) == 0 &&
            !source_set_find(set, failures->items[i].source))
            source_failures_remove(failures, i);
    pthread_mutex_unlock(&sources->lock);
    pthread_mutex_unlock(&sources->storing);
}

static void note_key(void *keys, const char *key)
{
    buffer_append(keys, key, strlen(key) + 1);
}

static void note_name(struct buffer *names, const char *name)
{
    for (const char *known = NULL; (known = buffer_next_text(names, known));)
        if (strcmp(known, name) == 0)
            return;
    if (name[0])
        note_key(names, name);
}

static bool keeps_obsolete(const struct buffer *keys, const struct survivors *survivors)
{
    for (const char *key = NULL; (key = buffer_next_text(keys, key));)
        if (is_obsolete(survivors, key))
            return true;
    return false;
}

void sources_prune_all(struct sources *sources, source_set_finder *find, void *context)
{
    struct buffer keys = {0}, names = {0};
    document_list_stored(sources->store, note_key, &keys);
    pthread_mutex_lock(&sources->lock);
    for (const struct entry *entry = sources->entries; entry; entry = entry->next)
        note_key(&keys, entry->document.key);
    for (const char *key = NULL; (key = buffer_next_text(&keys, key));) {
        char dashboard[NAME_MAX_LENGTH + 1];
        cache_key_dashboard(key, dashboard);
        note_name(&names, dashboard);
    }
    for (size_t i = 0; i < sources->failures.count; i++)
        note_name(&names, sources->failures.items[i].dashboard);
    pthread_mutex_unlock(&sources->lock);

    for (const char *name = NULL; (name = buffer_next_text(&names, name));) {
        const struct source_set *set = NULL;
        /* Pruning lists the whole store, which each start must not do for each dashboard. */
        if (find(context, name, &set) &&
            (!set || keeps_obsolete(&keys, &(struct survivors){name, set})))
            sources_prune_dashboard(sources, name, set);
        source_set_release(set);
    }
    buffer_free(&keys);
    buffer_free(&names);
}
