/* Tells the fronts what changed. */
#pragma once

#include "display/sign.h"

#include <pthread.h>

#define LISTENERS_MAX 8

struct events {
    pthread_mutex_t lock;
    struct {
        sign_listener *call;
        void *context;
    } listeners[LISTENERS_MAX];
};

/* Takes the reference to `value`. NULL announces nothing. */
void events_announce(struct events *events, const char *type, json_t *value);
/* For an asset, a dashboard or a playlist. */
void events_announce_name(struct events *events, const char *type, const char *name, bool deleted);
