/* The last good document of one source, and how its fetches have gone. Callers do the locking. */
#pragma once

#include "base/digest.h"
#include "base/fetch.h"
#include "sources/status.h"
#include "store/records.h"
#include "worker/worker.h"

/* "dashboard/source/identity", with an empty dashboard for a layout that is not stored. */
#define DOCUMENT_KEY_SIZE (2 * (NAME_MAX_LENGTH + 1) + DIGEST_TEXT_SIZE)

struct document {
    char key[DOCUMENT_KEY_SIZE];
    struct spool body;
    char digest[DIGEST_TEXT_SIZE]; /* empty until there is a good body */
    struct fetch_labels labels;
    int64_t fetched_wall_ms; /* when the server last gave or confirmed the body */

    /* On the boot clock; 0 for not in this run. */
    int64_t fetched_ms, tried_ms, failing_since_ms, retry_after_ms;
    int64_t retry_pause_ms; /* from a failure to its retry; 0 when none could help */
    char error[sizeof((struct problem *)0)->detail]; /* empty after a success */
    struct source_remarks remarks;                   /* on its last reading */

    char saved_digest[DIGEST_TEXT_SIZE];
    int64_t saved_wall_ms;
};

/*
 * Whether to fetch now. `pause_ms` is the least time after a success. After a failure the wait is
 * half the outage so far, so it suits a dashboard of any pace.
 */
bool document_is_due(const struct document *document, int64_t pause_ms, int64_t now_ms);
/* Whether the last attempt was within `reuse_ms`. A failure counts only until its retry. */
bool document_is_recent(const struct document *document, int64_t reuse_ms, int64_t now_ms);
/* The server gave or confirmed the body. */
void document_note_success(struct document *document, int64_t now_ms, int64_t wall_ms);
void document_note_failure(struct document *document, const struct problem *problem,
                           int64_t now_ms);
/* After a failure that may pass: plans a retry, from 15 s and doubling, with jitter. */
void document_plan_retry(struct document *document);
struct source_status document_status(struct document *document, const char *name, int64_t now_ms,
                                     int64_t wall_ms);

/* A second handle on the same bytes, which outlives their replacement. */
bool document_share_body(const struct document *document, struct spool *out,
                         struct problem *problem);

/* Fills a document that has only its key from the store, if it is there. */
void document_load(struct document *document, struct store *store);
/* Gives a document with no body that of a loaded one. If it is another, a fetch is due. */
void document_adopt(struct document *document, const struct document *loaded);
/* Whether the store lacks its body. */
bool document_is_unsaved(const struct document *document);
/* Writes a changed body. An unchanged one has its time written, if `with_time`. */
bool document_save(struct document *document, struct store *store, bool with_time,
                   struct problem *problem);

/* What the stored bodies take up, but for that of `except`; 0 if the store cannot tell. */
int64_t document_measure_stored(struct store *store, const char *except);
/* A fact that a body lacks if only its unescaped secrets were overwritten. */
#define DOCUMENT_REDACTED "redacted"
/* A new array of their facts, with "name" and "size"; or NULL. */
json_t *document_list_bodies(struct store *store);
void document_delete(struct store *store, const char *key);

typedef bool document_filter(const void *context, const char *key);
void document_delete_stored(struct store *store, document_filter *is_doomed, const void *context);
/* A key may come more than once. */
void document_list_stored(struct store *store, void (*visit)(void *context, const char *key),
                          void *context);
