/* What the parts of the HTTP front share. Unless noted, it needs `lock`, which the loop holds. */
#pragma once

#include "base/clock.h"
#include "http/events.h"
#include "http/job_watch.h"
#include "http/listeners.h"
#include "http/pool.h"
#include "http/throttle.h"
#include "operations/sign.h"

#include <stdatomic.h>

struct http_server {
    struct sign *sign; /* constant */
    int poll_fd;       /* constant: the loop's epoll set */
    int wake_fd;       /* constant: an eventfd that any thread may write */

    pthread_mutex_t lock;
    const struct config *config;
    bool stopping;
    int64_t now;           /* boot clock, at the start of this turn of the loop */
    int64_t next_deadline; /* no connection's deadline is earlier */

    struct listeners listeners;
    int64_t accept_again_at;     /* NEVER unless accepting is paused */
    LIST_HEAD(, engine) engines; /* the first takes new connections */
    LIST_HEAD(, connection) connections;
    size_t connection_count, connection_peak;
    size_t connection_limit; /* the configured one, or what the descriptors allow */
    size_t excess_count;     /* connections let in only to be told to come back */
    size_t handshake_count, upload_count, stream_count;
    struct throttle throttle;

    /* Each has a lock of its own. */
    struct pool *pools[POOL_COUNT];
    struct events events;
    struct job_watches watches;

    pthread_t thread;
    atomic_uint busy_since; /* seconds on the boot clock; 0 while the loop sleeps */
    char url[ADDRESS_TEXT_SIZE + 8];
};
