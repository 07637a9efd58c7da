#include "http/events.h"

#include <stdlib.h>
#include <string.h>

void events_format(struct buffer *out, const char *type, const json_t *value)
{
    char *text = json_dumps(value, JSON_COMPACT | JSON_REAL_PRECISION(15));
    if (text)
        buffer_printf(out, "event: %s\ndata: %s\n\n", type, text);
    else
        out->failed = true;
    free(text);
}

bool events_publish(struct events *events, const char *type, const json_t *value)
{
    pthread_mutex_lock(&events->lock);
    const bool has_readers = events->readers > 0;
    if (has_readers) {
        struct buffer text = {0};
        events_format(&text, type, value);
        for (size_t i = 0; i < text.size; i++)
            events->ring[events->written++ % EVENTS_RING_BYTES] = (char)text.data[i];
        /* Readers that would miss an event are dropped, and catch up by connecting again. */
        if (text.failed)
            events->written += EVENTS_RING_BYTES + 1;
        buffer_free(&text);
    }
    pthread_mutex_unlock(&events->lock);
    return has_readers;
}

bool events_join(struct events *events, struct event_reader *reader)
{
    pthread_mutex_lock(&events->lock);
    if (!events->ring)
        events->ring = malloc(EVENTS_RING_BYTES);
    const bool ok = events->ring != NULL;
    events->readers += ok;
    *reader = (struct event_reader){.position = events->written};
    pthread_mutex_unlock(&events->lock);
    return ok;
}

void events_leave(struct events *events, struct event_reader *reader)
{
    buffer_free(&reader->own);
    pthread_mutex_lock(&events->lock);
    if (--events->readers == 0) {
        free(events->ring);
        events->ring = NULL;
    }
    pthread_mutex_unlock(&events->lock);
}

uint64_t events_backlog(struct events *events, const struct event_reader *reader)
{
    pthread_mutex_lock(&events->lock);
    const uint64_t backlog = events->written - reader->position;
    pthread_mutex_unlock(&events->lock);
    return backlog;
}

ssize_t events_read(struct events *events, struct event_reader *reader, char *out, size_t capacity)
{
    struct buffer *own = &reader->own;
    size_t count = own->size < capacity ? own->size : capacity;
    if (count > 0) {
        memcpy(out, own->data, count);
        own->size -= count;
        memmove(own->data, own->data + count, own->size);
        return (ssize_t)count;
    }
    pthread_mutex_lock(&events->lock);
    const bool lost = events->written - reader->position > EVENTS_RING_BYTES;
    while (!lost && count < capacity && reader->position < events->written)
        out[count++] = events->ring[reader->position++ % EVENTS_RING_BYTES];
    pthread_mutex_unlock(&events->lock);
    return lost ? -1 : (ssize_t)count;
}
