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

/* `names` is a run of strings, each with its NUL. */
static void note_name(struct buffer *names, const char *name)
{
    for (size_t at = 0; at < names->size; at += strlen(buffer_text(names) + at) + 1)
        if (strcmp(buffer_text(names) + at, name) == 0)
            return;
    buffer_append(names, name, strlen(name) + 1);
}

static void note_owner(void *names, const char *key)
{
    char dashboard[NAME_MAX_LENGTH + 1];
    cache_key_dashboard(key, dashboard);
    if (dashboard[0])
        note_name(names, dashboard);
}

void sources_prune_orphans(struct sources *sources,
                           bool (*is_wanted)(void *context, const char *dashboard), void *context)
{
    struct buffer names = {0};
    document_list_stored(sources->store, note_owner, &names);
    pthread_mutex_lock(&sources->lock);
    for (const struct entry *entry = sources->entries; entry; entry = entry->next)
        note_owner(&names, entry->document.key);
    for (size_t i = 0; i < sources->failures.count; i++)
        note_name(&names, sources->failures.items[i].dashboard);
    pthread_mutex_unlock(&sources->lock);

    for (size_t at = 0; at < names.size; at += strlen(buffer_text(&names) + at) + 1)
        if (!is_wanted(context, buffer_text(&names) + at))
            sources_prune_dashboard(sources, buffer_text(&names) + at, NULL);
    buffer_free(&names);
}
