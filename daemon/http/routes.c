#include "http/routes.h"

#include "base/spelling.h"
#include "http/console.h"
#include "http/handlers.h"
#include "http/metrics.h"

#include <string.h>

#define DISPLAY "/v1/displays/{name}"
#define QUEUEING (PARAMETERS_SCHEDULE | PARAMETERS_WAIT)
#define RENDERING (QUEUEING | PARAMETERS_CONTENT)

const struct route routes[] = {
    {"GET", DISPLAY, handle_get_display, LANE_LOOP, 0, 0},
    {"GET", "/", console_handle, LANE_LOOP, 0, ROUTE_OPEN},
    {"GET", "/healthz", handle_health, LANE_LOOP, 0, ROUTE_OPEN},
    {"GET", "/metrics", metrics_handle, LANE_LOOP, 0, 0},
    {"GET", "/v1/openapi.json", handle_openapi, LANE_LOOP, 0, 0},
    {"GET", "/v1/events", NULL, LANE_LOOP, 0, ROUTE_EVENTS},
    {"GET", "/v1/models", handle_models, LANE_LOOP, 0, 0},
    {"GET", "/v1/templates", handle_templates, LANE_LOOP, 0, 0},
    {"GET", "/v1/layout.schema.json", handle_layout_schema, LANE_RENDER, 0, 0},

    {"GET", "/v1/displays", handle_list_displays, LANE_LOOP, 0, 0},
    {"GET", DISPLAY "/screen.png", handle_screen, LANE_DISK, 0, 0},
    {"GET", DISPLAY "/glass.png", handle_glass, LANE_DISK, 0, 0},
    {"GET", DISPLAY "/timeline", handle_timeline, LANE_DISK, 0, 0},
    {"POST", DISPLAY "/next", handle_next, LANE_DISK, 0, 0},
    {"POST", DISPLAY "/clean", handle_clean, LANE_DISK, 0, 0},
    {"PUT", DISPLAY "/park", handle_park, LANE_DISK, 0, 0},
    {"DELETE", DISPLAY "/park", handle_unpark, LANE_DISK, 0, 0},

    {"GET", DISPLAY "/jobs", handle_list_jobs, LANE_DISK, PARAMETERS_LIST, 0},
    {"POST", DISPLAY "/jobs", handle_submit, LANE_RENDER, RENDERING,
     ROUTE_CONTENT | ROUTE_JOB_INPUT},
    {"POST", DISPLAY "/preview", handle_preview, LANE_RENDER, RENDERING,
     ROUTE_CONTENT | ROUTE_JOB_INPUT | ROUTE_DISPOSABLE},
    {"POST", DISPLAY "/refresh", handle_refresh, LANE_DISK, QUEUEING, 0},
    {"POST", DISPLAY "/clear", handle_clear, LANE_DISK, QUEUEING, 0},
    {"GET", "/v1/jobs/{id}", handle_get_job, LANE_DISK, PARAMETERS_WAIT, 0},
    {"DELETE", "/v1/jobs/{id}", handle_cancel_job, LANE_DISK, 0, 0},
    {"GET", "/v1/jobs/{id}/preview.png", handle_job_preview, LANE_DISK, 0, 0},

    {"GET", "/v1/assets", handle_list_assets, LANE_DISK, 0, 0},
    {"GET", "/v1/assets/{name}", handle_get_asset, LANE_DISK, 0, 0},
    {"PUT", "/v1/assets/{name}", handle_put_asset, LANE_RENDER, 0, ROUTE_CONTENT},
    {"DELETE", "/v1/assets/{name}", handle_delete_asset, LANE_DISK, 0, 0},

    {"GET", "/v1/dashboards", handle_list_dashboards, LANE_DISK, 0, 0},
    {"GET", "/v1/dashboards/{name}", handle_get_dashboard, LANE_DISK, 0, 0},
    {"PUT", "/v1/dashboards/{name}", handle_put_dashboard, LANE_RENDER, 0, ROUTE_CONTENT},
    {"DELETE", "/v1/dashboards/{name}", handle_delete_dashboard, LANE_DISK, 0, 0},
    {"GET", "/v1/dashboards/{name}/data", handle_get_data, LANE_FETCH, 0, 0},
    {"PUT", "/v1/dashboards/{name}/data", handle_put_data, LANE_RENDER, 0, ROUTE_CONTENT},

    {"GET", DISPLAY "/playlist", handle_get_playlist, LANE_DISK, 0, 0},
    {"PUT", DISPLAY "/playlist", handle_put_playlist, LANE_DISK, 0, ROUTE_CONTENT},
    {"DELETE", DISPLAY "/playlist", handle_delete_playlist, LANE_DISK, 0, 0},
    {"PUT", DISPLAY "/pin", handle_pin, LANE_DISK, PARAMETERS_PIN, 0},
    {"DELETE", DISPLAY "/pin", handle_unpin, LANE_DISK, 0, 0},
};
const size_t route_count = COUNT_OF(routes);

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
static bool take_segment(const struct route *route, struct segment segment, struct http_call *call)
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
    const char *paths[COUNT_OF(routes) + 1] = {0};
    for (size_t i = 0; i < route_count; i++)
        paths[i] = routes[i].path;
    problem_set(problem, PROBLEM_NOT_FOUND,
                "there is nothing at %.200s; did you mean %s? /v1/openapi.json lists every route",
                path, spelling_nearest(path, paths));
}

const struct route *route_find(const char *method, const char *path, struct http_call *call)
{
    call->file = console_find(path);
    const char *routed = call->file ? "/" : path;
    const char *wanted = strcmp(method, "HEAD") == 0 ? "GET" : method;
    struct segment segment;
    for (const struct route *route = routes; route < routes + route_count; route++)
        if (strcmp(route->method, wanted) == 0 && matches(route->path, routed, &segment))
            return !segment.text || take_segment(route, segment, call) ? route : NULL;

    struct buffer allowed = {0};
    for (const struct route *route = routes; route < routes + route_count; route++)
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
