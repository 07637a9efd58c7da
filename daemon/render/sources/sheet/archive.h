/* The XML parts of a ZIP archive in memory, read as a stream. */
#pragma once

#include "render/context.h"

#include <libxml/tree.h>

struct archive;

bool archive_is_in(const struct input *input);
/* Borrows the bytes. */
struct archive *archive_open(const struct input *input, struct problem *problem);
void archive_close(struct archive *archive);
bool archive_has(struct archive *archive, const char *part);

struct part_visitor {
    /* Called at each element's start. It has its attributes and its ancestors. False ends the part.
     */
    bool (*visit)(void *context, const xmlNode *element);
    void *context;
    const char *whole; /* the name of those that have their content too, or NULL */
};

bool archive_read(struct archive *archive, const char *part, const struct part_visitor *visitor,
                  struct problem *problem);

/* These go by the local name, whatever its namespace. */
bool element_is(const xmlNode *node, const char *name);
/* Borrowed from the element; empty when it has none. */
const char *element_attribute(const xmlNode *element, const char *name);
int64_t element_integer(const xmlNode *element, const char *name, int64_t fallback);
bool element_flag(const xmlNode *element, const char *name);
