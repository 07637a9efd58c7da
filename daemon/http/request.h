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

/* NULL when absent. */
const char *request_header(const struct request *request, const char *name);
/* Frees the body and its place among the uploads. May be called again. */
void request_release_body(struct request *request);
/* Sets the problem for a request that a stopping server will not take. Returns false. */
bool request_explain_stop(struct request *request);
/* Makes the call's problem the reply, and lets it be sent. */
void request_fail(struct request *request);
/* Lets the call's reply be sent. */
void request_answer(struct request *request);
