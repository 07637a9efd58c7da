/* What a sign is made of: for the operations, and for the service that puts it together. */
#pragma once

#include "display/displays.h"
#include "operations/sign.h"

struct sign {
    struct store *store;
    struct worker *worker;
    struct sources *sources;
    struct library *library;
    struct composer *composer;
    struct displays *displays;
    struct event_hub events;

    pthread_mutex_t lock; /* guards `config` */
    const struct config *config;
};

/* Retains it. */
void sign_set_config(struct sign *sign, const struct config *config);
/* Tells the fronts that a document has changed. */
void sign_announce(struct sign *sign, enum event_type type, const char *name, bool deleted);
