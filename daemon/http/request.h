/* One request, from its headers to its reply. Only the loop's thread calls these. */
#pragma once

#include "http/body.h"
#include "http/call.h"
#include "http/connection.h"
#include "operations/operation.h"

enum stage {
    STAGE_NEW,
    STAGE_DELAYED, /* suspended: its address has been guessing tokens */
    STAGE_RECEIVING,
    STAGE_WORKING, /* suspended: a pool thread owns the call */
    STAGE_WAITING, /* suspended: for its job to end */
    STAGE_ANSWERED,
    STAGE_SENDING,
    STAGE_STREAMING,
    STAGE_DISCARDING, /* refused in mid-body; the rest is read and dropped */
};

struct request {
    struct http_server *server;
    struct connection *connection;
    const struct operation *route;
    enum stage stage;
    bool is_head, has_body, was_delayed, holds_upload;
    int64_t received, upload_deadline;

    struct parameters parameters;
    struct body body;
    struct http_call call;
    struct task task;
    struct job_watch watch;
    struct event_reader reader;
};

/* The library's MHD_AccessHandlerCallback and MHD_RequestCompletedCallback. */
enum MHD_Result request_handle(void *server, struct MHD_Connection *handle, const char *url,
                               const char *method, const char *version, const char *data,
                               size_t *size, void **context);
void request_completed(void *server, struct MHD_Connection *handle, void **context,
                       enum MHD_RequestTerminationCode code);

/* Its connection's deadline has passed. */
void request_expire(struct request *request);
void request_peer_closed(struct request *request);
/* Something has happened on the sign, or the server is stopping. */
void request_review(struct request *request);

/* NULL when absent. */
const char *request_header(const struct request *request, const char *name);
/* Makes the call's problem the reply, and lets it be sent. */
void request_fail(struct request *request);
/* Lets the call's reply be sent. */
void request_answer(struct request *request);
