/* The sign as this folder sees it. Locks are taken in this order: library, a display's, the rest.
 */
#pragma once

#include "base/clock.h"
#include "display/events.h"
#include "display/sign.h"
#include "display/statistics.h"
#include "library/library.h"
#include "store/store.h"

#include <stdatomic.h>

struct display;

struct sign {
    struct store *store;
    struct worker *worker;
    struct sources *sources;
    struct events events;
    struct render_statistics renders;
    char boot_id[BOOT_ID_SIZE];
    atomic_bool stopping;

    struct library *library;

    /* Guards the next two. */
    pthread_mutex_t lock;
    const struct config *config;
    json_t *declared; /* from declared_read; replaced whole, never changed */

    /* Only ever appended to: a display that a reload removes stays here, switched off. */
    _Atomic(struct display *) displays;
};

/* An unknown name is a 404 with the nearest spelling. Displays live as long as the sign. */
struct display *sign_find_display(struct sign *sign, const char *name, struct problem *problem);
/* A copy of what is declared of a KIND_..., by name or (for NULL) all; NULL for none. */
json_t *sign_declared(struct sign *sign, const char *kind, const char *name);
bool sign_is_declared(struct sign *sign, const char *kind, const char *name);
/* A 503 once the daemon is stopping. */
bool sign_is_accepting(struct sign *sign, struct problem *problem);
