#include "sources/sources.h"

#include "base/clock.h"
#include "base/slot.h"
#include "sources/keep.h"
#include "sources/request.h"

#include <stdio.h>
#include <stdlib.h>

struct sources *sources_new(const struct config *config, struct store *store, struct worker *worker)
{
    struct sources *sources = calloc(1, sizeof *sources);
    if (!sources)
        return NULL;
    sources->store = store;
    sources->worker = worker;
    sources->gate = GATE_EMPTY;
    sources->config = config_retain(config);
    pthread_mutex_init(&sources->storing, NULL);
    pthread_mutex_init(&sources->lock, NULL);
    pthread_cond_init(&sources->fetch_ended, NULL);
    return sources;
}

void sources_configure(struct sources *sources, const struct config *config)
{
    pthread_mutex_lock(&sources->lock);
    const struct config *previous = sources->config;
    sources->config = config_retain(config);
    /* The change may be the cure, such as a new secret, so backing off starts afresh. */
    for (struct entry *entry = sources->entries; entry; entry = entry->next)
        entry->document.failing_since_ms = entry->document.tried_ms;
    pthread_mutex_unlock(&sources->lock);
    config_release(previous);
}

void sources_stop(struct sources *sources)
{
    sources->stopping = true;
    keep_all(sources);
}

void sources_free(struct sources *sources)
{
    if (!sources)
        return;
    cache_drop(sources, NULL, NULL);
    source_failures_free(&sources->failures);
    config_release(sources->config);
    pthread_cond_destroy(&sources->fetch_ended);
    pthread_mutex_destroy(&sources->lock);
    pthread_mutex_destroy(&sources->storing);
    free(sources);
}

static bool check_source(struct sources *sources, const struct definition *definition,
                         struct problem *problem)
{
    if (definition->mistake) {
        *problem = *definition->mistake;
        return false;
    }
    if (!definition_is_fetched(definition))
        return true;
    const struct config *config = cache_config(sources);
    struct request request;
    const bool built = request_build(&request, definition, config, problem);
    request_free(&request);
    config_release(config);
    return built;
}

bool sources_validate(struct sources *sources, const struct source_set *set,
                      struct problem *problem)
{
    if (!source_set_is_whole(set)) {
        problem_set(problem, PROBLEM_UNUSABLE,
                    "\"sources\" must be an object of at most %d sources by name", MOST_SOURCES);
        text_copy(problem->path, sizeof problem->path, "$.sources");
        return false;
    }
    for (size_t i = 0; i < source_set_count(set); i++) {
        const struct definition *definition = source_set_at(set, i);
        if (check_source(sources, definition, problem))
            continue;
        char key[NAME_MAX_LENGTH + 1];
        text_copy(key, sizeof key, problem->path);
        snprintf(problem->path, sizeof problem->path, "$.sources.%s%s%s", definition->name,
                 key[0] ? "." : "", key);
        if (problem->status == PROBLEM_MALFORMED)
            problem->status = PROBLEM_UNUSABLE;
        return problem_prefix(problem, "source \"%s\"", definition->name);
    }
    return true;
}

bool sources_report(struct sources *sources, const char *dashboard, const struct source_set *set,
                    struct source_statuses *statuses)
{
    if (!source_statuses_make(statuses, source_set_count(set)))
        return false;
    pthread_mutex_lock(&sources->lock);
    for (size_t i = 0; i < statuses->count; i++) {
        const struct definition *definition = source_set_at(set, i);
        struct entry *entry =
            definition->mistake ? NULL : cache_find(sources, dashboard, definition);
        struct document local = {0};
        if (definition->mistake)
            document_note_failure(&local, definition->mistake, clock_boot_ms());
        statuses->items[i] =
            entry ? cache_status(entry, definition->name)
                  : document_status(&local, definition->name, clock_boot_ms(), clock_wall_ms());
    }
    pthread_mutex_unlock(&sources->lock);
    return true;
}

bool sources_read_picture(struct sources *sources, const struct source_lookup *lookup,
                          const char *name, struct spool *out, struct problem *problem)
{
    if (!source_set_has_picture(lookup->set, name, problem))
        return false;
    const struct definition *definition = source_set_find(lookup->set, name);
    pthread_mutex_lock(&sources->lock);
    struct entry *entry = cache_hold(sources, lookup->dashboard, definition);
    const bool read = entry && entry->document.digest[0]
                          ? document_share_body(&entry->document, out, problem)
                          : problem_set(problem, PROBLEM_UNUSABLE,
                                        "the source \"%s\" has no picture yet: %s", name,
                                        entry && entry->document.error[0] ? entry->document.error
                                                                          : "it was not fetched");
    cache_release(entry);
    pthread_mutex_unlock(&sources->lock);
    return read;
}

void sources_hold_pictures(struct sources *sources, const struct source_lookup *lookup,
                           struct source_holds *holds)
{
    holds->count = 0;
    for (size_t i = 0; i < source_set_count(lookup->set); i++) {
        const struct definition *definition = source_set_at(lookup->set, i);
        if (definition->mistake || !definition->kind->is_picture)
            continue;
        pthread_mutex_lock(&sources->lock);
        holds->entries[holds->count++] = cache_hold(sources, lookup->dashboard, definition);
        pthread_mutex_unlock(&sources->lock);
    }
}

void sources_release_pictures(struct sources *sources, const struct source_holds *holds)
{
    if (holds->count == 0)
        return;
    pthread_mutex_lock(&sources->lock);
    for (size_t i = 0; i < holds->count; i++)
        cache_release(holds->entries[i]);
    pthread_mutex_unlock(&sources->lock);
    keep_trim(sources);
}

bool sources_count_failures(struct sources *sources, struct source_failures *failures)
{
    pthread_mutex_lock(&sources->lock);
    const bool copied = source_failures_copy(failures, &sources->failures);
    pthread_mutex_unlock(&sources->lock);
    return copied;
}

bool sources_fetch_url(struct sources *sources, const char *url, bool background, struct spool *out,
                       struct problem *problem)
{
    if (!slot_leave(problem))
        return false;
    const struct config *config = cache_config(sources);
    struct fetch_rules rules = cache_fetch_rules(sources, config);
    rules.most_bytes = config->limits.render.body_bytes;
    if (!background)
        gate_enter(&sources->gate, 1);
    const bool fetched = fetch_url(url, &rules, out, problem);
    if (!background)
        gate_leave(&sources->gate, 1);
    config_release(config);
    slot_resume();
    return fetched;
}
