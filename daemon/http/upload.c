#include "http/upload.h"

#include "base/calendar.h"
#include "base/clock.h"

#include <inttypes.h>
#include <string.h>

/* A body counts as an upload only beyond this, so clients that trickle keep no one out. */
#define SMALL_BYTES 16384
#define SILENCE_MS (30 * SECOND_MS)
#define SILENCE_AFTER_CLOSE_MS SECOND_MS

int64_t upload_declared_size(const struct request *request)
{
    if (request_header(request, "Transfer-Encoding"))
        return -1;
    const char *length = request_header(request, "Content-Length");
    int64_t size = 0;
    return !length || text_to_integer(length, 0, INT64_MAX, &size) ? size : INT64_MAX;
}

static bool refuse_body(struct request *request)
{
    return problem_set(&request->call.problem, PROBLEM_MALFORMED,
                       "%s %s takes no content; send it with an empty body", request->route->method,
                       request->route->path);
}

static bool check_size(struct request *request, int64_t size)
{
    const struct limits_config *limits = &request->server->config->limits;
    struct problem *problem = &request->call.problem;
    if (size > SMALL_BYTES && request->route->input == INPUT_NONE)
        return refuse_body(request);
    if (size > limits->render.body_bytes)
        return problem_set(problem, PROBLEM_TOO_LARGE,
                           "the body is larger than the limit of %" PRId64
                           " bytes; send a smaller file, or raise body_size in [limits]",
                           limits->render.body_bytes);
    if (size > SMALL_BYTES && !request->holds_upload &&
        request->server->upload_count >= (size_t)limits->uploads)
        return problem_set(problem, PROBLEM_TOO_MANY,
                           "the limit of %" PRId64 " uploads at once is reached; try again "
                           "shortly, or raise uploads in [limits]",
                           limits->uploads);
    return true;
}

void upload_extend_deadline(struct request *request)
{
    const int64_t silent_at =
        request->server->now +
        (request->connection->peer_closed ? SILENCE_AFTER_CLOSE_MS : SILENCE_MS);
    connection_set_deadline(request->connection, silent_at < request->upload_deadline
                                                     ? silent_at
                                                     : request->upload_deadline);
}

static bool check_coding(struct request *request, const char *header, const char *known)
{
    const char *coding = request_header(request, header);
    return !coding || strcasecmp(coding, known) == 0 ||
           problem_set(&request->call.problem, PROBLEM_UNSUPPORTED,
                       "%s \"%.40s\" is not taken; send the file as it is", header, coding);
}

bool upload_start(struct request *request)
{
    request->upload_deadline =
        request->server->now + request->server->config->limits.upload_time_ms;
    upload_extend_deadline(request);
    if (!request->has_body)
        return true;
    request->body.content_type = request_header(request, "Content-Type");
    return check_coding(request, "Content-Encoding", "identity") &&
           check_coding(request, "Transfer-Encoding", "chunked") &&
           check_size(request, upload_declared_size(request));
}

bool upload_feed(struct request *request, const char *data, size_t size)
{
    request->received += (int64_t)size;
    if (!check_size(request, request->received))
        return false;
    if (request->received > SMALL_BYTES && !request->holds_upload) {
        request->holds_upload = true;
        request->server->upload_count++;
    }
    upload_extend_deadline(request);
    return body_feed(&request->body, data, size, &request->call.problem);
}

/* Many clients cannot POST without a body, and send "{}" or the like. */
static bool says_nothing(const struct spool *content)
{
    char text[16] = "";
    struct problem ignored;
    return content->size < sizeof text &&
           spool_read_at(content, 0, text, content->size, &ignored) &&
           (strspn(text, "{}\" \t\r\n") == content->size || strcmp(text, "null") == 0);
}

bool upload_finish(struct request *request)
{
    if (!request->has_body)
        return true;
    const bool ok = body_finish(&request->body, &request->call.problem);
    body_free(&request->body);
    return ok && (request->route->input != INPUT_NONE || says_nothing(&request->call.body) ||
                  refuse_body(request));
}

void upload_explain_timeout(struct request *request)
{
    struct problem *problem = &request->call.problem;
    char allowed[TIME_TEXT_SIZE];
    calendar_format_duration(request->server->config->limits.upload_time_ms, allowed);
    if (request->server->now >= request->upload_deadline)
        problem_set(problem, PROBLEM_TIMEOUT,
                    "the upload took more than %s; send a smaller file, or raise upload_time in "
                    "[limits]",
                    allowed);
    else
        problem_set(problem, request->connection->peer_closed ? PROBLEM_MALFORMED : PROBLEM_TIMEOUT,
                    "the body stopped after %" PRId64 " bytes; send it again whole",
                    request->received);
}
