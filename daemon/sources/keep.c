#include "sources/keep.h"

#include "base/log.h"
#include "sources/room.h"

/* Each body has a descriptor. An entry without one is 2 KiB, and has a status to tell. */
#define MOST_BODIES 64
#define MOST_BODY_BYTES ((size_t)16 << 20)
#define MOST_ENTRIES 2048

static void lock_both(struct sources *sources)
{
    pthread_mutex_lock(&sources->storing);
    pthread_mutex_lock(&sources->lock);
}

static void unlock_both(struct sources *sources)
{
    pthread_mutex_unlock(&sources->lock);
    pthread_mutex_unlock(&sources->storing);
}

/* Needs both locks and a hold on the entry. Saves a copy, and lets go of the lock meanwhile. */
static void save(struct sources *sources, struct entry *entry, bool with_time)
{
    struct document *document = &entry->document, copy = *document;
    struct problem problem;
    if (entry->dropped || (entry->unloaded && document_is_unsaved(document)) ||
        !document_share_body(document, &copy.body, &problem))
        return;
    pthread_mutex_unlock(&sources->lock);
    const bool fits = !document_is_unsaved(&copy) || room_make(sources, &copy);
    if (fits && !document_save(&copy, sources->store, with_time, &problem))
        log_warning("cannot keep a source's data for after a restart: %s", problem.detail);
    spool_close(&copy.body);
    pthread_mutex_lock(&sources->lock);
    entry->unkept = !fits;
    text_copy(document->saved_digest, DIGEST_TEXT_SIZE, copy.saved_digest);
    document->saved_wall_ms = copy.saved_wall_ms;
}

/* The time is saved once in an outage, so that the age is right after a power cut. */
static void save_changes(struct sources *sources, struct entry *entry)
{
    save(sources, entry, entry->document.error[0] != '\0');
}

void sources_keep(struct sources *sources, const char *dashboard, const struct source_set *set)
{
    if (!dashboard || !set)
        return;
    lock_both(sources);
    for (size_t i = 0; i < source_set_count(set); i++) {
        const struct definition *definition = source_set_at(set, i);
        if (!definition_is_fetched(definition))
            continue;
        struct entry *entry = cache_find(sources, dashboard, definition);
        /* One that is unloaded was saved on its way out, and need not be loaded again. */
        if (entry)
            entry->holders++;
        else
            entry = cache_hold(sources, dashboard, definition);
        if (entry) {
            entry->shown = true;
            save_changes(sources, entry);
        }
        cache_release(entry);
    }
    unlock_both(sources);
}

void keep_all(struct sources *sources)
{
    lock_both(sources);
    for (struct entry *entry = sources->entries; entry;) {
        if (!entry->shown) {
            entry = entry->next;
            continue;
        }
        entry->shown = false;
        entry->holders++;
        save(sources, entry, true);
        cache_release(entry);
        /* The list may have changed its order meanwhile. */
        entry = sources->entries;
    }
    unlock_both(sources);
}

/* The first entry that is beyond a bound, or NULL. `whole` says that not only its body must go. */
static struct entry *find_surplus(const struct sources *sources, bool *whole)
{
    size_t entries = 0, bodies = 0, bytes = 0;
    for (struct entry *entry = sources->entries; entry; entry = entry->next) {
        if (entry->holders)
            continue;
        /* Each keystroke in an editor may make an entry that nobody will ask for again. */
        const bool passing = !cache_key_is_stored(entry->document.key);
        const bool counts = passing || entry->document.body.fd >= 0;
        bodies += counts;
        bytes += entry->document.body.size;
        *whole = ++entries > MOST_ENTRIES || passing;
        if (entries > MOST_ENTRIES || (counts && (bodies > MOST_BODIES || bytes > MOST_BODY_BYTES)))
            return entry;
    }
    return NULL;
}

static bool is_key(const void *wanted, const char *key)
{
    return strcmp(wanted, key) == 0;
}

static void let_go(struct sources *sources, struct entry *entry, bool whole)
{
    entry->holders++;
    const int64_t tried_ms = entry->document.tried_ms;
    if (cache_key_is_stored(entry->document.key) && entry->document.digest[0])
        save_changes(sources, entry);
    /* While it was saved, someone may have taken it up, or even fetched it anew. */
    const bool undisturbed = entry->holders == 1 && entry->document.tried_ms == tried_ms;
    if (undisturbed && whole) {
        cache_drop(sources, is_key, entry->document.key);
    } else if (undisturbed) {
        spool_close(&entry->document.body);
        entry->unloaded = true;
    }
    cache_release(entry);
}

void keep_trim(struct sources *sources)
{
    bool whole;
    pthread_mutex_lock(&sources->lock);
    bool has_surplus = find_surplus(sources, &whole) != NULL;
    pthread_mutex_unlock(&sources->lock);
    while (has_surplus) {
        lock_both(sources);
        struct entry *entry = find_surplus(sources, &whole);
        has_surplus = entry != NULL;
        if (entry)
            let_go(sources, entry, whole);
        unlock_both(sources);
    }
}
