/* A reply under construction. Any thread may build one; only the loop sends it. */
#pragma once

#include "base/spool.h"

#include <microhttpd.h>

struct reply {
    unsigned status;
    struct buffer headers; /* a name and a value in turn, each ended by a NUL */
    /* The content is the first of these that is not empty. */
    const char *constant;
    size_t constant_size;
    struct spool file;
    struct buffer body;
    bool always_sent; /* its ETag does not tell whether the client has it already */
};
#define REPLY_EMPTY ((struct reply){.status = MHD_HTTP_OK, .file = {.fd = -1}})

/* The value must be free of line breaks. */
void reply_add_header(struct reply *reply, const char *name, const char *value);
/* Makes the document the content, and releases it. False for NULL. */
bool reply_set_json(struct reply *reply, json_t *document);
/* Sends up to 32 characters of `tag` as the ETag. */
void reply_add_tag(struct reply *reply, const char *tag);
/* Marks `body` as a PNG, with an ETag. */
void reply_mark_png(struct reply *reply);
/* Replaces the content with a problem document. Headers already added stay. */
void reply_set_problem(struct reply *reply, const struct problem *problem);
/* Leaves the reply empty and usable. */
void reply_free(struct reply *reply);

/* Hands the reply to the library, as a 304 if the client has it already. */
enum MHD_Result reply_queue(struct reply *reply, struct MHD_Connection *connection);
/* The same with content from a response of the caller's making, which is released. */
enum MHD_Result reply_queue_response(const struct reply *reply, struct MHD_Connection *connection,
                                     struct MHD_Response *response);
/*
 * Writes a short reply straight to the client, which is told to close. The library cannot answer
 * in mid-body, and when it answers before the body it closes so soon that a client that is still
 * sending sees a reset and not the reply.
 */
void reply_interrupt(const struct reply *reply, struct MHD_Connection *connection);
