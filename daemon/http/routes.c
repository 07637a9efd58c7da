#include "http/routes.h"

#include "base/spelling.h"
#include "http/answer.h"
#include "http/console.h"
#include "http/metrics.h"
#include "http/openapi.h"

#include <stdlib.h>
#include <string.h>

static call_handler describe_routes;

/* clang-format off */
static const struct {
    call_handler *handler;
    struct operation row;
} own_routes[] = {
    {console_handle,
     {.name = "get_console", .tag = "service", .summary = "The web console",
      .method = "GET", .path = "/", .permission = PERMISSION_OPEN, .lane = LANE_QUICK,
      .answer = {ANSWER_PAGE, "text/html", "Its page. Its other files are served beside it."}}},

    {metrics_handle,
     {.name = "get_metrics", .tag = "service", .summary = "Metrics for Prometheus",
      .method = "GET", .path = "/metrics", .permission = PERMISSION_READ, .lane = LANE_QUICK,
      .answer = {ANSWER_TEXT, "text/plain", "Prometheus' text format."}}},

    {describe_routes,
     {.name = "get_open_api", .tag = "service", .summary = "This document",
      .method = "GET", .path = "/v1/openapi.json", .permission = PERMISSION_READ,
      .lane = LANE_QUICK,
      .answer = {ANSWER_DOCUMENT, "object", "OpenAPI 3.1."}}},

    {NULL,
     {.name = "follow_events", .tag = "service", .summary = "Changes, as server-sent events",
      .details = "Starts with a display event for each display. The data of a display event is a "
                 "Display, of a job event a Job, and of an asset, dashboard or playlist event "
                 "{\"name\", \"deleted\"}. A comment is sent every 15 s as a heartbeat.",
      .method = "GET", .path = "/v1/events", .permission = PERMISSION_READ, .lane = LANE_QUICK,
      .answer = {ANSWER_STREAM, "text/event-stream", "A stream that does not end."}}},
};
/* clang-format on */

const struct operation *route_next(size_t *place)
{
    if (*place < COUNT_OF(own_routes))
        return &own_routes[(*place)++].row;
    while (*place < COUNT_OF(own_routes) + operation_count) {
        const struct operation *operation = &operations[(*place)++ - COUNT_OF(own_routes)];
        if (operation->path)
            return operation;
    }
    return NULL;
}

static bool describe_routes(struct http_call *call)
{
    struct openapi description;
    openapi_start(&description, call->settings->path_prefix);
    const struct operation *route;
    for (size_t place = 0; (route = route_next(&place));)
        openapi_add(&description, route);
    return reply_set_json(&call->reply, openapi_finish(&description)) ||
           problem_no_memory(&call->problem);
}

bool route_serve(const struct operation *route, struct http_call *call)
{
    for (size_t i = 0; i < COUNT_OF(own_routes); i++)
        if (route == &own_routes[i].row)
            return own_routes[i].handler(call);
    return answer_operation(route, call);
}

struct segment {
    const char *text; /* NULL when the pattern has no placeholder */
    size_t length;
};

static bool matches(const char *pattern, const char *path, struct segment *segment)
{
    *segment = (struct segment){0};
    while (*pattern) {
        if (*pattern == '{') {
            *segment = (struct segment){path, strcspn(path, "/")};
            if (segment->length == 0)
                return false;
            path += segment->length;
            pattern = strchr(pattern, '}') + 1;
        } else if (*pattern++ != *path++) {
            return false;
        }
    }
    return !path[0] || strcmp(path, "/") == 0;
}

/* Decoded only now, so that %2F cannot change the route nor %00 cut a name short. */
static bool take_segment(const struct operation *route, struct segment segment,
                         struct http_call *call)
{
    if (segment.length >= sizeof call->name)
        return problem_set(&call->problem, PROBLEM_MALFORMED,
                           "the name in the path is too long; a name has at most %d characters",
                           NAME_MAX_LENGTH);
    memcpy(call->name, segment.text, segment.length);
    call->name[segment.length] = '\0';
    const size_t length = MHD_http_unescape(call->name);
    if (length != strlen(call->name))
        return problem_set(&call->problem, PROBLEM_MALFORMED, "a name cannot contain %%00");
    if (strstr(route->path, "{id}") && !text_to_integer(call->name, 1, INT64_MAX, &call->id))
        return problem_set(&call->problem, PROBLEM_NOT_FOUND,
                           "there is no job \"%s\"; a job's id is a number", call->name);
    return true;
}

static void suggest_path(const char *path, struct problem *problem)
{
    const char **paths = calloc(COUNT_OF(own_routes) + operation_count + 1, sizeof *paths);
    if (!paths) {
        problem_no_memory(problem);
        return;
    }
    const struct operation *route;
    for (size_t place = 0, count = 0; (route = route_next(&place));)
        paths[count++] = route->path;
    problem_set(problem, PROBLEM_NOT_FOUND,
                "there is nothing at %.200s; did you mean %s? /v1/openapi.json lists every route",
                path, spelling_nearest(path, paths));
    free(paths);
}

const struct operation *route_find(const char *method, const char *path, struct http_call *call)
{
    call->file = console_find(path);
    const char *routed = call->file ? "/" : path;
    const char *wanted = strcmp(method, "HEAD") == 0 ? "GET" : method;
    const struct operation *route;
    struct segment segment;
    for (size_t place = 0; (route = route_next(&place));)
        if (strcmp(route->method, wanted) == 0 && matches(route->path, routed, &segment))
            return !segment.text || take_segment(route, segment, call) ? route : NULL;

    struct buffer allowed = {0};
    for (size_t place = 0; (route = route_next(&place));)
        if (matches(route->path, routed, &segment))
            buffer_printf(&allowed, "%s%s%s", allowed.size ? ", " : "", route->method,
                          strcmp(route->method, "GET") == 0 ? ", HEAD" : "");
    if (allowed.size) {
        reply_add_header(&call->reply, "Allow", buffer_text(&allowed));
        problem_set(&call->problem, PROBLEM_METHOD, "%.200s does not take %.20s; it takes %s", path,
                    method, buffer_text(&allowed));
    } else {
        suggest_path(path, &call->problem);
    }
    buffer_free(&allowed);
    return NULL;
}
