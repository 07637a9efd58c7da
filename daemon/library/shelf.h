/* Inside the library: the one path to a document, whether it is stored or declared. */
#pragma once

#include "library/library.h"
#include "store/documents.h"

#include <pthread.h>

struct library {
    struct store *store;
    struct worker *worker;
    struct sources *sources;
    pthread_mutex_t hold;

    /* Changed only with both `hold` and `lock`, so either is enough to read them. */
    pthread_mutex_t lock;
    const struct config *config;
    struct declared *declared;
    uint64_t adoptions;
};

/* A new reference to the configuration as it stands. */
const struct config *shelf_config(struct library *library);
/* The configuration's limits as they stand. */
struct limits_config shelf_limits(struct library *library);

/*
 * A document's new facts, as store_get_document gives them, with "declared": true for one from a
 * file. Appends the content unless that is NULL. A missing one is a 404.
 */
json_t *shelf_get(struct library *library, const char *kind, const char *name,
                  struct spool *content, struct problem *problem);
/* A new value of a document that is JSON. */
json_t *shelf_read(struct library *library, const char *kind, const char *name,
                   struct problem *problem);
/* The same with its tag, unless that is NULL. A missing one has TAG_OF_NOTHING. */
json_t *shelf_read_tagged(struct library *library, const char *kind, const char *name, char *tag,
                          struct problem *problem);
/* A new array of facts, by name. A stored one that a declared one hides has "hidden": true. */
json_t *shelf_list(struct library *library, const char *kind, struct problem *problem);
/* False only when the store fails. For one that is missing, the problem is its 404 all the same. */
bool shelf_has(struct library *library, const char *kind, const char *name, bool *exists,
               struct problem *problem);

bool shelf_is_declared(struct library *library, const char *kind, const char *name);
/* A 409 for what is declared. */
bool shelf_may_change(struct library *library, const char *kind, const char *name,
                      struct problem *problem);
/* Parses a request's body, within the size limit of layouts. */
json_t *shelf_parse(struct library *library, const struct spool *body, struct problem *problem);

/* The rest need the library held, so that no other change comes between a check and a write. */

/* shelf_may_change, and a 412 if the precondition does not hold. */
bool shelf_admit(struct library *library, const char *kind, const char *name,
                 const struct precondition *precondition, struct problem *problem);
bool shelf_write(struct library *library, const char *kind, const char *name, const json_t *facts,
                 const json_t *document, char tag[TAG_SIZE], struct problem *problem);
