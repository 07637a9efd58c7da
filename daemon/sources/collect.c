#include "base/clock.h"
#include "base/json.h"
#include "base/log.h"
#include "base/redact.h"
#include "base/slot.h"
#include "sources/keep.h"
#include "sources/request.h"

#include <stdlib.h>
#include <string.h>

/* One source during one collection. */
struct item {
    const struct definition *definition;
    struct request request;
    struct entry *entry; /* NULL unless it has a document */
    struct fetch *fetch; /* NULL unless this collection fetches it */
    json_t *value;
    struct source_remarks remarks; /* on the value */
};

struct collection {
    struct sources *sources;
    const struct source_lookup *lookup;
    struct item items[MOST_SOURCES];
    struct fetch fetches[MOST_SOURCES];
    size_t item_count, fetch_count;
};

static json_t *picture_value(const struct item *item)
{
    return json_pack("{s:s}", "source", item->definition->name);
}

static json_t *parse(const struct collection *collection, struct item *item,
                     const struct fetch_labels *labels, const struct spool *body,
                     struct problem *problem)
{
    json_t *source = definition_for_reader(item->definition);
    json_object_set_new(source, "location", json_text_or_null(labels->location));
    const struct worker_parse request = {.source = source,
                                         .sign = collection->lookup->sign,
                                         .content_type = labels->content_type,
                                         .input = body,
                                         .background = collection->lookup->background};
    json_t *value =
        worker_parse_source(collection->sources->worker, &request, &item->remarks, problem);
    json_decref(source);
    if (value && item->definition->kind->is_picture) {
        json_decref(value);
        return picture_value(item);
    }
    redact_text(item->remarks.warning, item->request.secrets);
    if (!value)
        redact_text(problem->detail, item->request.secrets);
    return redact_value(value, item->request.secrets);
}

/* Needs the lock. A fault is logged when it begins or changes, not at each attempt. */
static void note_failure(const struct collection *collection, const struct item *item,
                         const struct problem *problem, bool may_pass)
{
    struct sources *sources = collection->sources;
    struct document *document = &item->entry->document;
    const char *dashboard = collection->lookup->dashboard;
    if (sources->stopping)
        return;
    if (dashboard) {
        source_failures_add(&sources->failures, dashboard, item->definition->name);
        if (strcmp(document->error, problem->detail) != 0)
            log_warning("dashboard %s, source %s: %s", dashboard, item->definition->name,
                        problem->detail);
    }
    document_note_failure(document, problem, clock_boot_ms());
    if (may_pass)
        document_plan_retry(document);
}

static bool is_due(const struct collection *collection, const struct item *item)
{
    const struct document *document = &item->entry->document;
    const int64_t now_ms = clock_boot_ms();
    return !item->entry->fetching &&
           !document_is_recent(document, collection->lookup->reuse_ms, now_ms) &&
           document_is_due(document, item->definition->refresh_ms, now_ms);
}

static void plan_fetch(struct collection *collection, struct item *item,
                       const struct config *config)
{
    struct sources *sources = collection->sources;
    struct problem problem;
    const bool built = request_build(&item->request, item->definition, config, &problem);
    pthread_mutex_lock(&sources->lock);
    item->entry = cache_hold(sources, collection->lookup->dashboard, item->definition);
    if (item->entry && is_due(collection, item)) {
        if (built) {
            item->entry->fetching = true;
            item->fetch = &collection->fetches[collection->fetch_count++];
            *item->fetch = request_to_fetch(&item->request);
            item->fetch->labels = item->entry->document.labels;
        } else {
            note_failure(collection, item, &problem, false);
        }
    }
    pthread_mutex_unlock(&sources->lock);
}

/* Whether a new body is good. Only the collection that fetches an entry changes its body. */
static bool accept_body(const struct collection *collection, struct item *item,
                        char digest[DIGEST_TEXT_SIZE])
{
    struct fetch *fetch = item->fetch;
    if (!redact_spool(&fetch->body, item->request.secrets, &fetch->problem) ||
        !digest_spool(&fetch->body, digest, &fetch->problem))
        return false;
    if (strcmp(digest, item->entry->document.digest) == 0)
        return true;
    item->value = parse(collection, item, &fetch->labels, &fetch->body, &fetch->problem);
    return item->value != NULL;
}

static void finish_fetch(const struct collection *collection, struct item *item)
{
    struct sources *sources = collection->sources;
    struct document *document = &item->entry->document;
    struct fetch *fetch = item->fetch;
    char digest[DIGEST_TEXT_SIZE];
    redact_labels(&fetch->labels, item->request.secrets);
    const bool replaced = fetch->outcome == FETCH_DONE && accept_body(collection, item, digest);

    pthread_mutex_lock(&sources->lock);
    if (replaced) {
        spool_close(&document->body);
        document->body = fetch->body;
        text_copy(document->digest, DIGEST_TEXT_SIZE, digest);
    } else {
        spool_close(&fetch->body);
    }
    if (replaced || fetch->outcome == FETCH_NOT_MODIFIED) {
        document->labels = fetch->labels;
        if (document->error[0] && collection->lookup->dashboard)
            log_info("dashboard %s, source %s: recovered", collection->lookup->dashboard,
                     item->definition->name);
        document_note_success(document, clock_boot_ms(), clock_wall_ms());
    } else {
        redact_text(fetch->problem.detail, item->request.secrets);
        note_failure(collection, item, &fetch->problem, true);
    }
    item->entry->fetching = false;
    pthread_cond_broadcast(&sources->fetch_ended);
    pthread_mutex_unlock(&sources->lock);
}

/* Kept bytes are read anew each time, since a calendar's or a forecast's value moves with time. */
static void read_kept(const struct collection *collection, struct item *item)
{
    struct sources *sources = collection->sources;
    struct spool body = SPOOL_EMPTY;
    struct problem problem;
    pthread_mutex_lock(&sources->lock);
    while (item->entry->fetching)
        pthread_cond_wait(&sources->fetch_ended, &sources->lock);
    const struct fetch_labels labels = item->entry->document.labels;
    const bool has_body = item->entry->document.digest[0] != '\0';
    const bool shared = has_body && document_share_body(&item->entry->document, &body, &problem);
    pthread_mutex_unlock(&sources->lock);

    if (shared)
        item->value = item->definition->kind->is_picture
                          ? picture_value(item)
                          : parse(collection, item, &labels, &body, &problem);
    spool_close(&body);
    if (has_body && !item->value) {
        pthread_mutex_lock(&sources->lock);
        note_failure(collection, item, &problem, true);
        pthread_mutex_unlock(&sources->lock);
    }
}

/* Its entry holds no bytes, only how the reading went, for the status. */
static void read_content(const struct collection *collection, struct item *item)
{
    struct sources *sources = collection->sources;
    const struct source_lookup *lookup = collection->lookup;
    const char *content = item->definition->content;
    struct spool body = SPOOL_EMPTY;
    struct problem problem;
    const struct fetch_labels labels = {.content_type = ""};
    if (content ? spool_append(&body, content, strlen(content), &problem)
                : lookup->read_asset(lookup->library, item->definition->asset, &body, &problem))
        item->value = parse(collection, item, &labels, &body, &problem);
    spool_close(&body);
    pthread_mutex_lock(&sources->lock);
    item->entry = cache_hold(sources, collection->lookup->dashboard, item->definition);
    if (item->entry && item->value)
        document_note_success(&item->entry->document, clock_boot_ms(), clock_wall_ms());
    else if (item->entry)
        note_failure(collection, item, &problem, problem.status == PROBLEM_UNAVAILABLE);
    pthread_mutex_unlock(&sources->lock);
}

/* Of a source that has no entry. */
static struct source_status status_of_local(const struct item *item)
{
    struct document document = {0};
    struct problem problem;
    problem_no_memory(&problem);
    if (item->value)
        document_note_success(&document, clock_boot_ms(), clock_wall_ms());
    else
        document_note_failure(&document,
                              item->definition->mistake ? item->definition->mistake : &problem,
                              clock_boot_ms());
    return document_status(&document, item->definition->name, clock_boot_ms(), clock_wall_ms());
}

static struct source_status finish_item(const struct collection *collection, struct item *item)
{
    const struct definition *definition = item->definition;
    if (item->entry && !item->value)
        read_kept(collection, item);
    else if (!definition->mistake && definition->kind->compute)
        item->value = definition->kind->compute();
    else if (!definition->mistake && (definition->content || definition->asset))
        read_content(collection, item);
    if (!item->entry)
        return status_of_local(item);
    pthread_mutex_lock(&collection->sources->lock);
    item->entry->document.remarks = item->remarks;
    const struct source_status status = cache_status(item->entry, definition->name);
    cache_release(item->entry);
    pthread_mutex_unlock(&collection->sources->lock);
    return status;
}

static void fetch_due(struct collection *collection)
{
    struct sources *sources = collection->sources;
    const struct config *config = cache_config(sources);
    for (size_t i = 0; i < collection->item_count; i++)
        if (definition_is_fetched(collection->items[i].definition))
            plan_fetch(collection, &collection->items[i], config);
    if (collection->fetch_count > 0) {
        const struct fetch_rules rules = cache_fetch_rules(sources, config);
        struct problem unused; /* building a request has loaded the module */
        if (!collection->lookup->background)
            gate_enter(&sources->gate, collection->fetch_count);
        fetch_load(&unused)->run(collection->fetches, collection->fetch_count, &rules);
        if (!collection->lookup->background)
            gate_leave(&sources->gate, collection->fetch_count);
    }
    config_release(config);
    /* All our fetches end before we wait for another collection's, so that no two deadlock. */
    for (size_t i = 0; i < collection->item_count; i++)
        if (collection->items[i].entry && collection->items[i].fetch)
            finish_fetch(collection, &collection->items[i]);
}

static void collect(struct collection *collection, json_t *values, struct source_status *statuses)
{
    struct sources *sources = collection->sources;
    for (size_t i = 0; i < collection->item_count; i++)
        collection->items[i].definition = source_set_at(collection->lookup->set, i);
    fetch_due(collection);
    for (size_t i = 0; i < collection->item_count; i++) {
        struct item *item = &collection->items[i];
        statuses[i] = finish_item(collection, item);
        json_object_set_new(values, item->definition->name,
                            item->value ? item->value : json_null());
        request_free(&item->request);
    }
    keep_trim(sources);
}

static json_t *gather(struct sources *sources, const struct source_lookup *lookup,
                      struct source_statuses *statuses, struct problem *problem)
{
    const size_t count = source_set_count(lookup->set);
    struct collection *collection = count ? calloc(1, sizeof *collection) : NULL;
    json_t *values = json_object();
    if (!source_statuses_make(statuses, count) || !values || (count && !collection)) {
        source_statuses_free(statuses);
        json_decref(values);
        values = NULL;
        problem_no_memory(problem);
    } else if (collection) {
        collection->sources = sources;
        collection->lookup = lookup;
        collection->item_count = count;
        collect(collection, values, statuses->items);
    }
    free(collection);
    return values;
}

static bool needs_network(const struct source_set *set)
{
    for (size_t i = 0; i < source_set_count(set); i++)
        if (definition_is_fetched(source_set_at(set, i)))
            return true;
    return false;
}

json_t *sources_gather(struct sources *sources, const struct source_lookup *lookup,
                       struct source_statuses *statuses, struct problem *problem)
{
    const bool may_wait = needs_network(lookup->set);
    *statuses = (struct source_statuses){0};
    if (may_wait && !slot_leave(problem))
        return NULL;
    json_t *values = gather(sources, lookup, statuses, problem);
    if (may_wait)
        slot_resume();
    return values;
}
