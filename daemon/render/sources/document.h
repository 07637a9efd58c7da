/* A fetched document, and what its readers share. */
#pragma once

#include "base/buffer.h"
#include "render/context.h"

#define ELLIPSIS "\xe2\x80\xa6"

struct source_document {
    struct render_context *context; /* for reading a picture */
    struct input input;
    const char *content_type; /* never NULL */
    const json_t *options;    /* the dashboard's entry, and the "location" it came from */
    const char *language;     /* the sign's, never NULL */
    int64_t now;              /* seconds since 1970 */
    /* Arrays to add sentences to, or NULL: what was misread, and what a limit left out. */
    json_t *warnings, *cuts;
};

/* One reader a type. Each returns a new value, or refuses a document that is damaged. */
json_t *csv_read(const struct source_document *document, struct problem *problem);
json_t *ical_read(const struct source_document *document, struct problem *problem);
json_t *feed_read(const struct source_document *document, struct problem *problem);
json_t *weather_read(const struct source_document *document, struct problem *problem);
json_t *json_document_read(const struct source_document *document, struct problem *problem);

/*
 * Appends the text as UTF-8, with \n for every line end. `declared` is the encoding that the
 * document itself names, or NULL. Refuses what is empty or binary.
 */
bool document_text(const struct source_document *document, const char *declared,
                   struct buffer *text, struct problem *problem);
/* A new value from what document_text gave, which it may change. */
json_t *document_parse_json(struct buffer *text, struct problem *problem);
/* Copies the value of `name=` in a header or tag, such as a charset; empty when there is none. */
void document_parameter(const char *text, const char *name, char *value, size_t capacity);
bool document_is_web_page(const char *text);
/* Sets a 422 saying that the text is not `wanted` ("a calendar"), and what it is. Returns false. */
bool document_refuse(const char *text, const char *wanted, struct problem *problem);
