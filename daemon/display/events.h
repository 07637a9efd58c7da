/* Tells the fronts what changed. */
#pragma once

#include "display/status.h"

#include <pthread.h>

enum event_type { EVENT_DISPLAY, EVENT_JOB, EVENT_ASSET, EVENT_DASHBOARD, EVENT_PLAYLIST };
extern const char *const event_type_names[];

/* All of it is borrowed. */
struct event {
    enum event_type type;
    const struct display_status *status; /* for EVENT_DISPLAY */
    const struct job *job;               /* for EVENT_JOB */
    const char *name;                    /* for the others */
    bool deleted;
};

/* Called from any thread with locks held: copy what is needed and return, calling no operation. */
typedef void event_listener(void *context, const struct event *event);

#define EVENT_LISTENERS_MAX 8

struct event_hub {
    pthread_mutex_t lock;
    struct {
        event_listener *call;
        void *context;
    } listeners[EVENT_LISTENERS_MAX];
};
#define EVENT_HUB_EMPTY ((struct event_hub){.lock = PTHREAD_MUTEX_INITIALIZER})

void event_hub_announce(struct event_hub *hub, const struct event *event);
/* False when there are too many. */
bool event_hub_listen(struct event_hub *hub, event_listener *listener, void *context);
/* When this returns, the listener is not running and is not called again. */
void event_hub_unlisten(struct event_hub *hub, event_listener *listener, void *context);
