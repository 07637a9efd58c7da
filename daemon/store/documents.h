/* Users' named things: assets, dashboards, their data, playlists. Each has content and facts. */
#pragma once

#include "base/digest.h"

#define KIND_ASSET "asset"
#define KIND_DASHBOARD "dashboard"
#define KIND_DATA "dashboard-data"
#define KIND_PLAYLIST "playlist"

struct store;

/* `facts` is a small object, or NULL. Storing what is already there writes nothing. */
bool store_put_document(struct store *store, const char *kind, const char *name,
                        const json_t *facts, const struct spool *content, struct problem *problem);
/*
 * A new object: the facts with "name", "size" and "updated_at". Appends the content unless that is
 * NULL. A missing document is a 404.
 */
json_t *store_get_document(struct store *store, const char *kind, const char *name,
                           struct spool *content, struct problem *problem);
/* A new array of such objects, sorted by name. */
json_t *store_list_documents(struct store *store, const char *kind, struct problem *problem);
/* Of its content, which needs no room on the disk. Empty for a document that is not there. */
bool store_digest_document(struct store *store, const char *kind, const char *name,
                           char hex[DIGEST_TEXT_SIZE], struct problem *problem);
/* Deleting what is not there succeeds. */
bool store_delete_document(struct store *store, const char *kind, const char *name,
                           struct problem *problem);
/* The bytes that a kind takes up, without the document named `except`. */
bool store_measure_documents(struct store *store, const char *kind, const char *except,
                             int64_t *bytes, struct problem *problem);
bool store_count_documents(struct store *store, const char *kind, int64_t *count,
                           struct problem *problem);
