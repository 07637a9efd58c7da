#include "http/request.h"

#include "base/clock.h"

/* For a client that reads a large asset slowly. */
#define SENDING_MS (10 * MINUTE_MS)

const char *request_header(const struct request *request, const char *name)
{
    return MHD_lookup_connection_value(request->connection->handle, MHD_HEADER_KIND, name);
}

void request_release_body(struct request *request)
{
    body_free(&request->body);
    spool_close(&request->call.body);
    request->server->upload_count -= request->holds_upload;
    request->holds_upload = false;
}

bool request_explain_stop(struct request *request)
{
    return problem_set(&request->call.problem, PROBLEM_UNAVAILABLE,
                       "epaperd is stopping; try again when it is back");
}

void request_answer(struct request *request)
{
    request_release_body(request);
    request->stage = STAGE_ANSWERED;
    connection_set_deadline(request->connection, request->server->now + SENDING_MS);
    connection_resume(request->connection);
}

void request_fail(struct request *request)
{
    const struct problem *problem = &request->call.problem;
    if (problem->status == PROBLEM_INTERNAL && request->route)
        log_error("%s %s: %s", request->route->method, request->route->path, problem->detail);
    reply_set_problem(&request->call.reply, problem);
    request_answer(request);
}
