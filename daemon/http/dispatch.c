#include "http/dispatch.h"

#include "base/json.h"
#include "http/routes.h"

#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

/* Whether a header such as Accept-Encoding names this item, other than with q=0. */
static bool header_lists(const char *header, const char *item)
{
    const char *found = header ? strcasestr(header, item) : NULL;
    if (!found)
        return false;
    const char *weight = found + strlen(item);
    weight += strspn(weight, "; \t");
    return strncasecmp(weight, "q=", 2) != 0 || strtod(weight + 2, NULL) > 0;
}

/* Libraries such as axios ask for JSON and anything else alike; they get the route's own type. */
static bool asks_for_json(const char *accept)
{
    return header_lists(accept, "application/json") && !header_lists(accept, "image/") &&
           !header_lists(accept, "*/*");
}

static bool has_left(const struct connection *connection)
{
    struct pollfd socket = {.fd = connection->fd, .events = POLLRDHUP};
    return poll(&socket, 1, 0) > 0;
}

/* Keeps the job as last seen if it cannot be read. */
static void reread_job(void *context)
{
    struct http_call *call = &((struct request *)context)->call;
    const int64_t id = json_member_integer(call->job, "id", 0);
    json_t *job = operation_read("get_job", &(struct call){.sign = call->sign, .id = id});
    if (job) {
        json_decref(call->job);
        call->job = job;
    }
}

static void run_handler(void *context)
{
    struct request *request = context;
    struct http_call *call = &request->call;
    if (request->route->traits & OPERATION_DISPOSABLE && has_left(request->connection)) {
        problem_set(&call->problem, PROBLEM_MALFORMED,
                    "the connection was closed before the render began; keep it open");
    } else if (route_serve(request->route, call)) {
        call->problem.status = 0;
    }
    /* Freeing a large file takes a while, which the loop should not spend. */
    spool_close(&call->body);
    if (call->job && request->parameters.wait_ms > 0 && !job_has_ended(call->job)) {
        job_watch_start(&request->server->watches, &request->watch,
                        json_member_integer(call->job, "id", 0));
        reread_job(request);
    }
}

static void stop_watching(struct request *request)
{
    json_t *ended = job_watch_stop(&request->server->watches, &request->watch);
    if (ended) {
        json_decref(request->call.job);
        request->call.job = ended;
    }
}

static void answer_with_job(struct request *request)
{
    struct http_call *call = &request->call;
    stop_watching(request);
    if (call->reply.status == MHD_HTTP_ACCEPTED) {
        const char *prefix = request->server->config->server.path_prefix;
        struct buffer location = {0};
        buffer_printf(&location, "%s/v1/jobs/%" PRId64, prefix ? prefix : "",
                      json_member_integer(call->job, "id", 0));
        reply_add_header(&call->reply, "Location", buffer_text(&location));
        buffer_free(&location);
    }
    if (request->parameters.waits)
        call->reply.status = job_has_ended(call->job) ? MHD_HTTP_OK : MHD_HTTP_ACCEPTED;
    reply_set_json(&call->reply, call->job);
    call->job = NULL;
    request_answer(request);
}

static void conclude(struct request *request)
{
    if (request->call.problem.status) {
        request_fail(request);
    } else if (request->watch.id) {
        request_release_body(request);
        request->stage = STAGE_WAITING;
        connection_set_deadline(request->connection,
                                request->server->now + request->parameters.wait_ms);
        dispatch_review_wait(request);
    } else if (request->call.job) {
        answer_with_job(request);
    } else {
        request_answer(request);
    }
}

static bool submit(struct request *request, enum lane lane, void (*run)(void *))
{
    request->task = (struct task){.run = run, .context = request};
    request->stage = STAGE_WORKING;
    connection_set_deadline(request->connection, NEVER);
    return pool_submit(request->server->pools[lane], &request->task);
}

void dispatch_start(struct request *request)
{
    struct http_server *server = request->server;
    struct http_call *call = &request->call;
    const enum lane lane = operation_lane(request->route, request->parameters.values);
    call->parameters = request->parameters.values;
    call->accepts_json = asks_for_json(request_header(request, "Accept"));
    call->accepts_gzip = header_lists(request_header(request, "Accept-Encoding"), "gzip");
    if (server->stopping) {
        request_explain_stop(request);
        request_fail(request);
    } else if (lane == LANE_QUICK) {
        call->settings = &server->config->server;
        run_handler(request);
        conclude(request);
    } else if (submit(request, lane, run_handler)) {
        connection_suspend(request->connection);
    } else {
        problem_set(&call->problem, PROBLEM_UNAVAILABLE,
                    "too many requests are waiting their turn; try again shortly");
        request_fail(request);
    }
}

void dispatch_collect(struct http_server *server)
{
    for (size_t lane = 0; lane < POOL_COUNT; lane++)
        for (struct request *request; (request = pool_collect(server->pools[lane]));)
            conclude(request);
}

void dispatch_review_wait(struct request *request)
{
    if (request->server->stopping || request->connection->peer_closed ||
        job_has_ended(request->call.job) ||
        job_watch_has_ended(&request->server->watches, &request->watch))
        answer_with_job(request);
}

void dispatch_end_wait(struct request *request)
{
    stop_watching(request);
    if (!submit(request, LANE_DISK, reread_job))
        answer_with_job(request);
}
