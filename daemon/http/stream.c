#include "http/stream.h"

#include "base/clock.h"
#include "http/access.h"

#define HEARTBEAT_MS (15 * SECOND_MS)
#define BLOCK_BYTES 4096
/* Left alone, the kernel would hold megabytes for a client that does not read. */
#define SOCKET_BYTES 32768

/* Called after joining, so that no change falls between the two. */
static void greet(struct request *request)
{
    buffer_printf(&request->reader.own, "retry: 2000\n\n");
    json_t *list = operation_read("list_displays", &(struct call){.sign = request->call.sign});
    const json_t *displays = json_object_get(list, "displays");
    for (size_t i = 0; i < json_array_size(displays); i++)
        events_format(&request->reader.own, "display", json_array_get(displays, i));
    json_decref(list);
}

static bool join(struct request *request)
{
    struct http_server *server = request->server;
    const size_t most = (server->connection_limit + 1) / 2;
    if (server->stream_count >= most)
        return problem_set(&request->call.problem, PROBLEM_UNAVAILABLE,
                           "%zu clients follow the events already, which is half of all "
                           "connections; close one, or raise connections in [limits]",
                           most);
    if (!events_join(&server->events, &request->reader))
        return problem_no_memory(&request->call.problem);
    server->stream_count++;
    request->stage = STAGE_STREAMING;
    setsockopt(request->connection->fd, SOL_SOCKET, SO_SNDBUF, &(int){SOCKET_BYTES}, sizeof(int));
    connection_set_deadline(request->connection, server->now + HEARTBEAT_MS);
    greet(request);
    return true;
}

void stream_open(struct request *request)
{
    if (request->is_head) {
        request_answer(request);
    } else if (!join(request)) {
        request_fail(request);
        return;
    }
    reply_add_header(&request->call.reply, "Content-Type", "text/event-stream");
    /* Asks nginx to pass each event on at once. */
    reply_add_header(&request->call.reply, "X-Accel-Buffering", "no");
}

static ssize_t read_stream(void *context, uint64_t position, char *out, size_t capacity)
{
    (void)position;
    struct request *request = context;
    struct connection *connection = request->connection;
    const ssize_t count = events_read(&request->server->events, &request->reader, out, capacity);
    if (count < 0 || connection->dropped || connection->peer_closed)
        return MHD_CONTENT_READER_END_WITH_ERROR;
    if (count == 0 && request->server->stopping)
        return MHD_CONTENT_READER_END_OF_STREAM;
    if (count > 0)
        connection->passed = false;
    else if (connection_may_suspend(connection))
        connection_suspend(connection);
    return count;
}

enum MHD_Result stream_queue(struct request *request)
{
    return reply_queue_response(&request->call.reply, request->connection->handle,
                                MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_BYTES,
                                                                  read_stream, request, NULL));
}

void stream_review(struct request *request)
{
    struct http_server *server = request->server;
    const uint64_t backlog = events_backlog(&server->events, &request->reader);
    /* A reload may have withdrawn the token. */
    const enum access access =
        access_granted(&server->config->server, request_header(request, "Authorization"));
    if (backlog > EVENTS_RING_BYTES || request->connection->peer_closed || access < ACCESS_READ)
        connection_drop(request->connection);
    else if (backlog > 0 || server->stopping)
        connection_resume(request->connection);
}

void stream_beat(struct request *request)
{
    connection_set_deadline(request->connection, request->server->now + HEARTBEAT_MS);
    /* Only an idle stream is known to stand between two events. */
    if (request->connection->suspended) {
        buffer_printf(&request->reader.own, ": heartbeat\n\n");
        connection_resume(request->connection);
    }
}

void stream_close(struct request *request)
{
    events_leave(&request->server->events, &request->reader);
    request->server->stream_count--;
}
