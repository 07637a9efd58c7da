/* Knows a file by its content. */
#pragma once

#include "render/picture/decoder.h"

#include <string.h>

struct format {
    const char *id, *media_type;
    const char *name;              /* for messages */
    const struct decoder *decoder; /* NULL when it is in a module */
    const char *module, *packages; /* and the Debian packages which that module needs */
};

/* NULL when the bytes are none of the formats we take. */
const struct format *format_detect(const struct input *input);

/* Where the name of an XML document's root element starts, or NULL. Sets its length. */
const char *format_root_element(const struct input *input, size_t *length);

static inline bool has_bytes(const struct input *input, size_t offset, const char *bytes,
                             size_t size)
{
    return input->size >= offset + size && memcmp(input->data + offset, bytes, size) == 0;
}

#define HAS_LITERAL(input, offset, literal) has_bytes(input, offset, literal, sizeof(literal) - 1)
