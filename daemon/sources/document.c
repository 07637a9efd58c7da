#include "sources/document.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/json.h"
#include "store/documents.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A body is a line of JSON, then its bytes. A later time is kept apart, to spare the card. */
#define BODY_RECORD "source"
#define TIME_RECORD "source-time"
static const char *const record_kinds[] = {BODY_RECORD, TIME_RECORD};

#define FIRST_RETRY_MS (15 * SECOND_MS)
#define MOST_JITTER_PERCENT 20
#define LONGEST_BACKOFF_MS (10 * MINUTE_MS)
#define LONGEST_SLACK_MS (30 * SECOND_MS)
#define CLOCK_STEP_MS (2 * SECOND_MS)

bool document_is_due(const struct document *document, int64_t pause_ms, int64_t now_ms)
{
    if (!document->tried_ms)
        return true;
    if (now_ms < document->retry_after_ms)
        return false;
    const int64_t waited_ms = now_ms - document->tried_ms;
    if (document->error[0])
        return waited_ms >=
               earlier((document->tried_ms - document->failing_since_ms) / 2, LONGEST_BACKOFF_MS);
    /* Without slack, a source as slow as its dashboard would miss every other turn. */
    return waited_ms >= pause_ms - earlier(pause_ms / 10, LONGEST_SLACK_MS);
}

bool document_is_recent(const struct document *document, int64_t reuse_ms, int64_t now_ms)
{
    if (document->retry_pause_ms)
        reuse_ms = earlier(reuse_ms, document->retry_pause_ms);
    return document->tried_ms && now_ms - document->tried_ms < reuse_ms;
}

void document_note_success(struct document *document, int64_t now_ms, int64_t wall_ms)
{
    document->fetched_ms = document->tried_ms = now_ms;
    document->fetched_wall_ms = wall_ms;
    document->failing_since_ms = document->retry_after_ms = document->retry_pause_ms = 0;
    document->error[0] = '\0';
}

void document_note_failure(struct document *document, const struct problem *problem, int64_t now_ms)
{
    if (!document->error[0])
        document->failing_since_ms = now_ms;
    document->tried_ms = now_ms;
    document->retry_pause_ms = 0;
    document->retry_after_ms = now_ms + problem->retry_after * SECOND_MS;
    text_copy(document->error, sizeof document->error, problem->detail);
}

void document_plan_retry(struct document *document)
{
    /* The outage so far is the sum of the earlier pauses, so this doubles. */
    const int64_t pause_ms = earlier(
        FIRST_RETRY_MS + document->tried_ms - document->failing_since_ms, LONGEST_BACKOFF_MS);
    /* Signs that lost power together must not all ask together. */
    document->retry_pause_ms =
        pause_ms + arc4random_uniform((uint32_t)(pause_ms * MOST_JITTER_PERCENT / 100));
}

static int64_t time_to_retry(const struct document *document, int64_t now_ms)
{
    if (!document->retry_pause_ms)
        return -1;
    const int64_t due_ms =
        later(document->tried_ms + document->retry_pause_ms, document->retry_after_ms);
    return later(due_ms - now_ms, 0);
}

struct source_status document_status(struct document *document, const char *name, int64_t now_ms,
                                     int64_t wall_ms)
{
    /* The wall clock may have been set since a fetch in this run. */
    const int64_t by_boot_clock = wall_ms - (now_ms - document->fetched_ms);
    if (document->fetched_ms && llabs(by_boot_clock - document->fetched_wall_ms) > CLOCK_STEP_MS)
        document->fetched_wall_ms = by_boot_clock;
    const int64_t age_ms = wall_ms - earlier(document->fetched_wall_ms, wall_ms);
    struct source_status status = {
        .stale = document->error[0] != '\0',
        .age_seconds = document->digest[0] || document->fetched_ms ? age_ms / SECOND_MS : -1,
        .fetched_wall_ms = document->fetched_wall_ms,
        .retry_in_ms = time_to_retry(document, now_ms),
        .cut = document->remarks.cut};
    text_copy(status.name, sizeof status.name, name);
    text_copy(status.error, sizeof status.error, document->error);
    text_copy(status.warning, sizeof status.warning, document->remarks.warning);
    return status;
}

bool document_share_body(const struct document *document, struct spool *out,
                         struct problem *problem)
{
    *out = document->body;
    if (out->fd < 0 || (out->fd = fcntl(out->fd, F_DUPFD_CLOEXEC, 0)) >= 0)
        return true;
    *out = SPOOL_EMPTY;
    return file_problem(problem, "read", "a fetched document");
}

static void load_time(struct document *document, struct store *store)
{
    struct buffer record = {0};
    struct problem ignored;
    if (store_get_record(store, TIME_RECORD, document->key, &record, &ignored)) {
        json_t *head = json_loadb(buffer_text(&record), record.size, 0, NULL);
        const int64_t confirmed = json_member_integer(head, "fetched_at", 0);
        if (confirmed > document->fetched_wall_ms &&
            strcmp(json_member_text(head, "digest", ""), document->digest) == 0)
            document->fetched_wall_ms = confirmed;
        json_decref(head);
    }
    buffer_free(&record);
}

void document_load(struct document *document, struct store *store)
{
    struct buffer record = {0};
    struct problem ignored;
    struct fetch_labels *labels = &document->labels;
    const bool found = store_get_record(store, BODY_RECORD, document->key, &record, &ignored);
    const uint8_t *newline = found && record.size ? memchr(record.data, '\n', record.size) : NULL;
    const size_t start = newline ? (size_t)(newline - record.data) + 1 : 0;
    json_t *head = json_loadb(buffer_text(&record), start, 0, NULL);
    if (head && spool_append(&document->body, record.data + start, record.size - start, &ignored)) {
        text_copy(document->digest, DIGEST_TEXT_SIZE, json_member_text(head, "digest", ""));
        text_copy(labels->content_type, sizeof labels->content_type,
                  json_member_text(head, "content_type", ""));
        text_copy(labels->etag, sizeof labels->etag, json_member_text(head, "etag", ""));
        text_copy(labels->last_modified, sizeof labels->last_modified,
                  json_member_text(head, "last_modified", ""));
        text_copy(labels->location, sizeof labels->location,
                  json_member_text(head, "location", ""));
        document->fetched_wall_ms = json_member_integer(head, "fetched_at", 0);
        load_time(document, store);
        text_copy(document->saved_digest, DIGEST_TEXT_SIZE, document->digest);
        document->saved_wall_ms = document->fetched_wall_ms;
    }
    json_decref(head);
    buffer_free(&record);
}

void document_adopt(struct document *document, const struct document *loaded)
{
    document->body = loaded->body;
    text_copy(document->saved_digest, DIGEST_TEXT_SIZE, loaded->saved_digest);
    document->saved_wall_ms = loaded->saved_wall_ms;
    if (strcmp(document->digest, loaded->digest) == 0)
        return;
    text_copy(document->digest, DIGEST_TEXT_SIZE, loaded->digest);
    document->labels = loaded->labels;
    document->fetched_wall_ms = loaded->fetched_wall_ms;
    document->fetched_ms = 0;
    if (!document->error[0])
        document->tried_ms = 0;
}

bool document_is_unsaved(const struct document *document)
{
    return strcmp(document->digest, document->saved_digest) != 0;
}

static bool put_body(struct store *store, const char *key, const struct buffer *record,
                     struct problem *problem)
{
    struct spool content = SPOOL_EMPTY;
    json_t *facts = json_pack("{s:b}", DOCUMENT_REDACTED, true);
    const bool ok = spool_append(&content, record->data, record->size, problem) &&
                    store_put_document(store, BODY_RECORD, key, facts, &content, problem);
    json_decref(facts);
    spool_close(&content);
    return ok;
}

bool document_save(struct document *document, struct store *store, bool with_time,
                   struct problem *problem)
{
    const bool changed = document_is_unsaved(document);
    if (!changed && (!with_time || document->saved_wall_ms == document->fetched_wall_ms))
        return true;
    const struct fetch_labels *labels = &document->labels;
    json_t *head =
        json_pack("{s:s, s:I, s:o, s:o, s:o, s:o}", "digest", document->digest, "fetched_at",
                  (json_int_t)document->fetched_wall_ms, "content_type",
                  json_text_or_null(labels->content_type), "etag", json_text_or_null(labels->etag),
                  "last_modified", json_text_or_null(labels->last_modified), "location",
                  json_text_or_null(labels->location));
    char *line = json_dumps(head, JSON_COMPACT);
    struct buffer record = {0};
    const bool saved =
        ((line && buffer_printf(&record, "%s\n", line)) || problem_no_memory(problem)) &&
        (!changed || spool_read(&document->body, &record, problem)) &&
        (changed ? put_body(store, document->key, &record, problem)
                 : store_put_record(store, TIME_RECORD, document->key, record.data, record.size,
                                    problem));
    if (saved) {
        text_copy(document->saved_digest, DIGEST_TEXT_SIZE, document->digest);
        document->saved_wall_ms = document->fetched_wall_ms;
    }
    buffer_free(&record);
    free(line);
    json_decref(head);
    return saved;
}

int64_t document_measure_stored(struct store *store, const char *except)
{
    int64_t bytes = 0;
    store_measure_documents(store, BODY_RECORD, except, &bytes, &(struct problem){0});
    return bytes;
}

json_t *document_list_bodies(struct store *store)
{
    return store_list_documents(store, BODY_RECORD, &(struct problem){0});
}

void document_delete(struct store *store, const char *key)
{
    for (size_t kind = 0; kind < COUNT_OF(record_kinds); kind++)
        store_delete_record(store, record_kinds[kind], key, &(struct problem){0});
}

void document_delete_stored(struct store *store, document_filter *is_doomed, const void *context)
{
    struct problem ignored;
    for (size_t kind = 0; kind < COUNT_OF(record_kinds); kind++) {
        json_t *keys = store_list_records(store, record_kinds[kind], &ignored);
        for (size_t i = 0; i < json_array_size(keys); i++) {
            const char *key = json_string_value(json_array_get(keys, i));
            if (is_doomed(context, key))
                store_delete_record(store, record_kinds[kind], key, &ignored);
        }
        json_decref(keys);
    }
}

void document_list_stored(struct store *store, void (*visit)(void *context, const char *key),
                          void *context)
{
    for (size_t kind = 0; kind < COUNT_OF(record_kinds); kind++) {
        json_t *keys = store_list_records(store, record_kinds[kind], &(struct problem){0});
        for (size_t i = 0; i < json_array_size(keys); i++)
            visit(context, json_string_value(json_array_get(keys, i)));
        json_decref(keys);
    }
}
