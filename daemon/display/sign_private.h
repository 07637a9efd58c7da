/* The sign as this folder sees it. Locks are taken in this order: library, a display's, the rest.
 */
#pragma once

#include "base/clock.h"
#include "compose/composer.h"
#include "display/events.h"
#include "display/sign.h"
#include "library/library.h"
#include "store/store.h"

#include <stdatomic.h>

struct display;

struct sign {
    struct store *store;
    struct worker *worker;
    struct sources *sources;
    struct events events;
    struct composer *composer;
    char boot_id[BOOT_ID_SIZE];
    atomic_bool stopping;

    struct library *library;

    /* Guards the next. */
    pthread_mutex_t lock;
    const struct config *config;

    /* Only ever appended to: a display that a reload removes stays here, switched off. */
    _Atomic(struct display *) displays;
};

/* An unknown name is a 404 with the nearest spelling. Displays live as long as the sign. */
struct display *sign_find_display(struct sign *sign, const char *name, struct problem *problem);
/* A 503 once the daemon is stopping. */
bool sign_is_accepting(struct sign *sign, struct problem *problem);
