/* A growing run of bytes. Start from {0}. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct buffer {
    uint8_t *data; /* NULL, or followed by a NUL that size does not count */
    size_t size, capacity;
    bool failed; /* memory ran out; stays set, so a run of appends is checked once */
};

/* Makes room for `extra` more bytes. */
bool buffer_reserve(struct buffer *buffer, size_t extra);
bool buffer_append(struct buffer *buffer, const void *data, size_t size);
bool buffer_printf(struct buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* The content as a C string, never NULL. */
const char *buffer_text(const struct buffer *buffer);
/* Of strings appended with their NULs: the one after `previous`, the first after NULL, or NULL. */
const char *buffer_next_text(const struct buffer *buffer, const char *previous);
/* Frees the content and leaves the buffer empty and usable. */
void buffer_free(struct buffer *buffer);
