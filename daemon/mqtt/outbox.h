/* What the sign tells the broker unasked: its state, its jobs' progress and its pictures. */
#pragma once

#include "mqtt/connection.h"
#include "mqtt/ledger.h"
#include "operations/sign.h"

#include <pthread.h>

struct outbox {
    struct sign *sign;
    const struct config *config;
    struct connection *connection;
    int wake_fd;

    /* Filled from other threads. */
    pthread_mutex_t lock;
    json_t *changed; /* an object whose keys are displays */
    json_t *jobs;
    bool library_changed;

    json_t *pictures;   /* by display: the frame last published */
    json_t *dashboards; /* the names last announced */
};

/* An event_listener whose context is the outbox. */
event_listener outbox_listen;
/* On connecting: says everything afresh, and clears the topics of displays that are gone. */
void outbox_open(struct outbox *outbox, struct ledger *ledger);
/* Has the next flush repeat the discovery, the states and the pictures. */
void outbox_repeat(struct outbox *outbox);
void outbox_flush(struct outbox *outbox);
void outbox_free(struct outbox *outbox);
