#include "http/stages.h"

#include "http/admission.h"
#include "http/dispatch.h"
#include "http/stream.h"
#include "http/upload.h"

#include <stdlib.h>
#include <string.h>

/* Sends the answer now, although the client has more to send. */
static void interrupt(struct request *request)
{
    reply_interrupt(&request->call.reply, request->connection->handle);
    request->stage = STAGE_DISCARDING;
    connection_set_idle(request->connection);
}

static enum MHD_Result send_answer(struct request *request)
{
    request->stage = STAGE_SENDING;
    if (request->connection->excess || request->server->stopping)
        reply_add_header(&request->call.reply, "Connection", "close");
    return reply_queue(&request->call.reply, request->connection->handle);
}

static struct request *request_create(struct connection *connection, const char *method)
{
    struct request *request = malloc(sizeof *request);
    if (!request)
        return NULL;
    *request = (struct request){
        .server = connection->server,
        .connection = connection,
        .is_head = strcmp(method, "HEAD") == 0,
        .body = {.content = &request->call.body, .parameters = &request->parameters},
        .call = {.sign = connection->server->sign, .body = SPOOL_EMPTY, .reply = REPLY_EMPTY},
    };
    request->has_body = upload_declared_size(request) != 0;
    connection->request = request;
    connection->idle_since = NEVER;
    connection->passed = false;
    return request;
}

static enum MHD_Result take_headers(struct request *request, const char *method, const char *url)
{
    admission_decide(request, method, url);
    /* A reply queued now would close the connection, so one that can waits for the last call. */
    if (request->stage != STAGE_ANSWERED || !request->has_body)
        return MHD_YES;
    if (request_header(request, "Expect") || request->is_head)
        return send_answer(request);
    interrupt(request);
    return MHD_YES;
}

static enum MHD_Result take_end(struct request *request)
{
    if (request->stage == STAGE_RECEIVING) {
        if (request->route->lane != LANE_QUICK && !connection_may_suspend(request->connection))
            return MHD_YES;
        if (!upload_finish(request))
            request_fail(request);
        else if (request->route->answer.kind == ANSWER_STREAM)
            stream_open(request);
        else
            dispatch_start(request);
    }
    switch (request->stage) {
    case STAGE_ANSWERED:
        return send_answer(request);
    case STAGE_STREAMING:
        return stream_queue(request);
    case STAGE_WORKING:
        return MHD_YES;
    default:
        return MHD_NO;
    }
}

enum MHD_Result stages_handle(void *server, struct MHD_Connection *handle, const char *url,
                              const char *method, const char *version, const char *data,
                              size_t *size, void **context)
{
    (void)server;
    (void)version;
    struct connection *connection = connection_of(handle);
    if (!connection || connection->dropped)
        return MHD_NO;
    if (!*context)
        *context = request_create(connection, method);
    struct request *request = *context;
    if (!request)
        return MHD_NO;
    if (request->stage == STAGE_NEW)
        return take_headers(request, method, url);
    if (*size == 0)
        return take_end(request);
    if (request->stage == STAGE_RECEIVING && !upload_feed(request, data, *size)) {
        request_fail(request);
        interrupt(request);
    }
    *size = 0;
    return MHD_YES;
}

void stages_completed(void *server, struct MHD_Connection *handle, void **context,
                      enum MHD_RequestTerminationCode code)
{
    (void)server;
    (void)handle;
    (void)code;
    struct request *request = *context;
    if (!request)
        return;
    if (request->stage == STAGE_STREAMING)
        stream_close(request);
    request_release_body(request);
    json_decref(request->parameters.values);
    json_decref(request->call.job);
    reply_free(&request->call.reply);
    buffer_free(&request->call.if_match);
    buffer_free(&request->call.if_none_match);
    request->connection->request = NULL;
    connection_set_idle(request->connection);
    free(request);
    *context = NULL;
}

/* For a request whose body is still to come, outside the library's callbacks. */
static void abandon_upload(struct request *request)
{
    request_fail(request);
    interrupt(request);
}

void stages_expire(struct request *request)
{
    switch (request->stage) {
    case STAGE_DELAYED:
        request->stage = STAGE_NEW;
        connection_resume(request->connection);
        break;
    case STAGE_RECEIVING:
        upload_explain_timeout(request);
        abandon_upload(request);
        break;
    case STAGE_WAITING:
        dispatch_end_wait(request);
        break;
    case STAGE_STREAMING:
        stream_beat(request);
        break;
    case STAGE_WORKING:
        break;
    default:
        connection_drop(request->connection);
    }
}

void stages_peer_closed(struct request *request)
{
    if (request->stage == STAGE_RECEIVING)
        upload_extend_deadline(request);
    else
        stages_review(request);
}

void stages_review(struct request *request)
{
    const bool stopping = request->server->stopping;
    if (request->stage == STAGE_WAITING) {
        dispatch_review_wait(request);
    } else if (request->stage == STAGE_STREAMING) {
        stream_review(request);
    } else if (request->stage == STAGE_DELAYED && stopping) {
        stages_expire(request);
    } else if (request->stage == STAGE_RECEIVING && stopping && request->has_body) {
        request_explain_stop(request);
        abandon_upload(request);
    }
}
