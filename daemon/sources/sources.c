#include "sources/sources.h"

#include "base/clock.h"
#include "base/json.h"
#include "base/log.h"
#include "sources/cache.h"
#include "sources/definition.h"
#include "sources/request.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct sources *sources_new(const struct config *config, struct store *store, struct worker *worker)
{
    struct sources *sources = calloc(1, sizeof *sources);
    if (!sources)
        return NULL;
    sources->store = store;
    sources->worker = worker;
    sources->config = config_retain(config);
    sources->failures = json_object();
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

static void save(struct sources *sources, struct document *document, bool with_time)
{
    struct problem problem;
    if (!document_save(document, sources->store, with_time, &problem))
        log_warning("cannot keep a source's data for after a restart: %s", problem.detail);
}

/* Saves a copy, and lets go of the lock meanwhile. */
static void save_aside(struct sources *sources, struct document *document, bool with_time)
{
    struct document copy = *document;
    if (!document_share_body(document, &copy.body, &(struct problem){0}))
        return;
    pthread_mutex_unlock(&sources->lock);
    save(sources, &copy, with_time);
    spool_close(&copy.body);
    pthread_mutex_lock(&sources->lock);
    text_copy(document->saved_digest, DIGEST_TEXT_SIZE, copy.saved_digest);
    document->saved_wall_ms = copy.saved_wall_ms;
}

void sources_stop(struct sources *sources)
{
    sources->stopping = true;
    pthread_mutex_lock(&sources->storing);
    pthread_mutex_lock(&sources->lock);
    for (struct entry *entry = sources->entries; entry; entry = entry->next)
        if (entry->shown)
            save(sources, &entry->document, true);
    pthread_mutex_unlock(&sources->lock);
    pthread_mutex_unlock(&sources->storing);
}

void sources_free(struct sources *sources)
{
    if (!sources)
        return;
    cache_drop(sources, "", NULL);
    json_decref(sources->failures);
    config_release(sources->config);
    pthread_cond_destroy(&sources->fetch_ended);
    pthread_mutex_destroy(&sources->lock);
    pthread_mutex_destroy(&sources->storing);
    free(sources);
}

static bool check_source(struct sources *sources, const char *name, const json_t *definition,
                         struct problem *problem)
{
    if (!text_check_name(name, "source", problem) || !definition_check(definition, problem))
        return false;
    if (!definition_is_fetched(definition))
        return true;
    const struct config *config = cache_config(sources);
    struct request request;
    const bool built = request_build(&request, definition, config, problem);
    request_free(&request);
    config_release(config);
    return built;
}

bool sources_check(struct sources *sources, const json_t *definitions, struct problem *problem)
{
    const char *name;
    json_t *definition;
    if (definitions &&
        (!json_is_object(definitions) || json_object_size(definitions) > MOST_SOURCES)) {
        problem_set(problem, PROBLEM_UNUSABLE,
                    "\"sources\" must be an object of at most %d sources by name", MOST_SOURCES);
        text_copy(problem->path, sizeof problem->path, "$.sources");
        return false;
    }
    json_object_foreach ((json_t *)definitions, name, definition) {
        if (check_source(sources, name, definition, problem))
            continue;
        char key[NAME_MAX_LENGTH + 1], shown[NAME_MAX_LENGTH + 1];
        text_copy(key, sizeof key, problem->path);
        text_copy(shown, sizeof shown, name);
        snprintf(problem->path, sizeof problem->path, "$.sources.%s%s%s", shown, key[0] ? "." : "",
                 key);
        if (problem->status == PROBLEM_MALFORMED)
            problem->status = PROBLEM_UNUSABLE;
        return problem_prefix(problem, "source \"%s\"", shown);
    }
    return true;
}

json_t *sources_status(struct sources *sources, const struct source_query *query)
{
    json_t *status = json_object(), *definition;
    const char *name;
    pthread_mutex_lock(&sources->lock);
    json_object_foreach ((json_t *)query->definitions, name, definition) {
        struct document local = {0};
        struct entry *entry = definition_is_fetched(definition)
                                  ? cache_find(sources, query->dashboard, name, definition)
                                  : NULL;
        json_object_set_new(
            status, name,
            document_status(entry ? &entry->document : &local, clock_boot_ms(), clock_wall_ms()));
    }
    pthread_mutex_unlock(&sources->lock);
    return status;
}

bool sources_read_image(struct sources *sources, const struct source_query *query, const char *name,
                        struct spool *out, struct problem *problem)
{
    const json_t *definition = json_object_get(query->definitions, name);
    if (!definition_is(definition, "image"))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "there is no source \"%.80s\" of the type image", name);
    pthread_mutex_lock(&sources->lock);
    struct entry *entry = cache_hold(sources, query->dashboard, name, definition);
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

void sources_persist(struct sources *sources, const struct source_query *query)
{
    const char *name;
    json_t *definition;
    if (!query->dashboard)
        return;
    pthread_mutex_lock(&sources->storing);
    pthread_mutex_lock(&sources->lock);
    json_object_foreach ((json_t *)query->definitions, name, definition) {
        struct entry *entry = definition_is_fetched(definition)
                                  ? cache_hold(sources, query->dashboard, name, definition)
                                  : NULL;
        if (entry) {
            entry->shown = true;
            /* Once in an outage, so that the age is right after a power cut. */
            save_aside(sources, &entry->document, entry->document.error[0] != '\0');
        }
        cache_release(entry);
    }
    pthread_mutex_unlock(&sources->lock);
    pthread_mutex_unlock(&sources->storing);
}

void sources_prune(struct sources *sources, const struct source_query *query)
{
    char prefix[DOCUMENT_KEY_SIZE], key[DOCUMENT_KEY_SIZE];
    const char *name;
    json_t *value;
    void *next;
    json_t *keep = query->dashboard ? json_object() : NULL;
    if (!keep)
        return;
    snprintf(prefix, sizeof prefix, "%s/", query->dashboard);
    json_object_foreach ((json_t *)query->definitions, name, value) {
        cache_key(query->dashboard, name, value, key);
        json_object_set_new(keep, key, json_true());
    }
    pthread_mutex_lock(&sources->storing);
    document_delete_stored(sources->store, prefix, keep);
    pthread_mutex_lock(&sources->lock);
    cache_drop(sources, prefix, keep);
    json_t *counts = json_object_get(sources->failures, query->dashboard);
    json_object_foreach_safe (counts, next, name, value)
        if (!json_object_get(query->definitions, name))
            json_object_del(counts, name);
    if (json_object_size(counts) == 0)
        json_object_del(sources->failures, query->dashboard);
    pthread_mutex_unlock(&sources->lock);
    pthread_mutex_unlock(&sources->storing);
    json_decref(keep);
}

json_t *sources_statistics(struct sources *sources)
{
    json_t *statistics = json_array(), *counts, *count;
    const char *dashboard, *name;
    pthread_mutex_lock(&sources->lock);
    json_object_foreach (sources->failures, dashboard, counts)
        json_object_foreach (counts, name, count)
            json_array_append_new(statistics,
                                  json_pack("{s:s, s:s, s:I}", "dashboard", dashboard, "source",
                                            name, "failures", json_integer_value(count)));
    pthread_mutex_unlock(&sources->lock);
    return statistics;
}

bool sources_fetch_url(struct sources *sources, const char *url, struct spool *out,
                       struct problem *problem)
{
    const struct config *config = cache_config(sources);
    struct fetch_rules rules = cache_fetch_rules(sources, config);
    rules.most_bytes = config->limits.render.body_bytes;
    const bool fetched = fetch_url(url, &rules, out, problem);
    config_release(config);
    return fetched;
}
