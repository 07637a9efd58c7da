/*
 * The sign's changes as server-sent events. All readers share one ring, so a reader that stalls
 * holds no memory: it falls behind and is dropped. Thread-safe.
 */
#pragma once

#include "base/buffer.h"

#include <jansson.h>
#include <pthread.h>
#include <sys/types.h>

#define EVENTS_RING_BYTES ((size_t)256 << 10)

struct events {
    pthread_mutex_t lock;
    size_t readers;
    char *ring; /* only while there are readers */
    uint64_t written;
};
#define EVENTS_EMPTY ((struct events){.lock = PTHREAD_MUTEX_INITIALIZER})

struct event_reader {
    uint64_t position;
    struct buffer own; /* sent before anything more from the ring */
};

/* Appends one event in its wire format. */
void events_format(struct buffer *out, const char *type, const json_t *value);
/* Returns whether anyone is reading. */
bool events_publish(struct events *events, const char *type, const json_t *value);

/* False when memory ran out. */
bool events_join(struct events *events, struct event_reader *reader);
void events_leave(struct events *events, struct event_reader *reader);
/* Bytes that wait for this reader; more than EVENTS_RING_BYTES means that it has lost some. */
uint64_t events_backlog(struct events *events, const struct event_reader *reader);
/* Copies out what fits. Returns -1 to a reader that has lost events. */
ssize_t events_read(struct events *events, struct event_reader *reader, char *out, size_t capacity);
