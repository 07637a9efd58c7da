#include "http/admission.h"

#include "http/access.h"
#include "http/answer.h"
#include "http/routes.h"
#include "http/upload.h"

#include <string.h>

/*
 * An address that has been guessing gets its answers late and few at a time. The right token is
 * delayed too, or a quick answer would give it away, but it is not locked out.
 */
#define DELAY_MS 500
#define MOST_DELAYED 8

static bool check_room(struct request *request)
{
    if (request->server->stopping)
        return request_explain_stop(request);
    return connection_claim_place(request->connection) ||
           problem_set(&request->call.problem, PROBLEM_UNAVAILABLE,
                       "all %zu connections are in use; try again shortly, or raise connections "
                       "in [limits]",
                       request->server->connection_limit);
}

static bool check_site(struct request *request, bool changes_state)
{
    const struct site_headers headers = {
        .host = request_header(request, "Host"),
        .origin = request_header(request, "Origin"),
        .forwarded_host = request_header(request, "X-Forwarded-Host"),
        .fetch_site = request_header(request, "Sec-Fetch-Site"),
    };
    return access_check_site(&request->server->config->server, &headers, changes_state,
                             &request->call.problem);
}

static struct throttle_key key_of(const struct connection *connection)
{
    return throttle_key_of(&connection->peer.address);
}

static size_t count_delayed(const struct http_server *server, struct throttle_key key)
{
    size_t count = 0;
    for (const struct connection *each = LIST_FIRST(&server->connections); each;
         each = LIST_NEXT(each, link))
        if (each->request && each->request->stage == STAGE_DELAYED)
            count += memcmp(key_of(each).bytes, key.bytes, sizeof key.bytes) == 0;
    return count;
}

static bool refuse_guesser(struct request *request)
{
    problem_set(&request->call.problem, PROBLEM_TOO_MANY,
                "too many wrong tokens have come from this address; check the token and wait");
    request->call.problem.retry_after = 2 * THROTTLE_FORGIVE_MS / 1000;
    return false;
}

static bool refuse_wrong_token(struct request *request)
{
    struct http_server *server = request->server;
    const struct throttle_key key = key_of(request->connection);
    throttle_note_failure(&server->throttle, key, server->now);
    if (request->was_delayed)
        return refuse_guesser(request);
    if (throttle_applies(&server->throttle, key, server->now)) {
        char address[ADDRESS_HOST_SIZE];
        address_host(&request->connection->peer, address);
        log_warning("repeated wrong tokens from %s; slowing that address down", address);
    }
    return problem_set(&request->call.problem, PROBLEM_UNAUTHORIZED,
                       "the token is wrong; use the one in the sign's token_file");
}

/* False with a problem, or with the request delayed. */
static bool check_token(struct request *request, enum permission needed)
{
    struct http_server *server = request->server;
    const struct server_config *settings = &server->config->server;
    if (!settings->token || needed == PERMISSION_OPEN)
        return true;
    const enum access access = access_granted(settings, request_header(request, "Authorization"));
    if (access == ACCESS_NO_TOKEN)
        return problem_set(&request->call.problem, PROBLEM_UNAUTHORIZED,
                           "this sign needs its token; send the header \"Authorization: Bearer "
                           "TOKEN\"");

    const struct throttle_key key = key_of(request->connection);
    if (!request->was_delayed && throttle_applies(&server->throttle, key, server->now)) {
        if (count_delayed(server, key) >= MOST_DELAYED)
            return refuse_guesser(request);
        request->was_delayed = true;
        request->stage = STAGE_DELAYED;
        return false;
    }
    if (access == ACCESS_WRONG_TOKEN)
        return refuse_wrong_token(request);
    request->call.may_only_read = access != ACCESS_FULL;
    return access == ACCESS_FULL || needed == PERMISSION_READ ||
           problem_set(&request->call.problem, PROBLEM_FORBIDDEN,
                       "this token may only read; use the one in the sign's token_file");
}

/* A proxy may or may not have stripped the prefix. */
static const char *without_prefix(const char *url, const char *prefix)
{
    const size_t length = prefix ? strlen(prefix) : 0;
    const bool has_prefix =
        length > 0 && strncmp(url, prefix, length) == 0 && (!url[length] || url[length] == '/');
    return has_prefix ? url + length : url;
}

/* A request for a whole URL, which proxies may send, starts with a scheme and a host. */
static const char *path_of(const char *url)
{
    const char *scheme_end = url[0] == '/' ? NULL : strstr(url, "://");
    const char *path = scheme_end ? strchr(scheme_end + 3, '/') : url;
    return path && path[0] ? path : "/";
}

/* The console's links are relative, so its address must end in a slash. */
static void redirect_to_console(struct request *request, const char *prefix)
{
    struct buffer location = {0};
    buffer_printf(&location, "%s/", prefix);
    request->call.reply.status = MHD_HTTP_TEMPORARY_REDIRECT;
    reply_add_header(&request->call.reply, "Location", buffer_text(&location));
    buffer_free(&location);
    request_answer(request);
}

static enum MHD_Result take_argument(void *context, enum MHD_ValueKind kind, const char *name,
                                     const char *value)
{
    (void)kind;
    struct request *request = context;
    return parameters_add_encoded(&request->parameters, name, value ? value : "",
                                  &request->call.problem)
               ? MHD_YES
               : MHD_NO;
}

static bool check_parameters(struct request *request)
{
    struct http_call *call = &request->call;
    request->parameters.groups = request->route->parameters;
    MHD_get_connection_values(request->connection->handle, MHD_GET_ARGUMENT_KIND, take_argument,
                              request);
    call->parameters = request->parameters.values;
    return !call->problem.status && answer_check(request->route, call);
}

static enum MHD_Result take_precondition(void *context, enum MHD_ValueKind kind, const char *name,
                                         const char *value)
{
    (void)kind;
    struct http_call *call = context;
    struct buffer *list = strcasecmp(name, "If-Match") == 0        ? &call->if_match
                          : strcasecmp(name, "If-None-Match") == 0 ? &call->if_none_match
                                                                   : NULL;
    if (list)
        buffer_printf(list, "%s,", value ? value : "");
    return MHD_YES;
}

static bool take_preconditions(struct request *request)
{
    struct http_call *call = &request->call;
    MHD_get_connection_values(request->connection->handle, MHD_HEADER_KIND, take_precondition,
                              call);
    return (!call->if_match.failed && !call->if_none_match.failed) ||
           problem_no_memory(&call->problem);
}

static bool admit(struct request *request, const char *method, const char *path)
{
    const bool changes_state = strcmp(method, "GET") != 0 && !request->is_head;
    if (!check_room(request) || !check_site(request, changes_state))
        return false;
    request->route = route_find(method, path, &request->call);
    /* A stranger does not learn which paths exist. */
    const enum permission by_method = changes_state ? PERMISSION_FULL : PERMISSION_READ;
    if (!check_token(request, request->route ? request->route->permission : by_method)) {
        reply_free(&request->call.reply);
        return false;
    }
    return request->route && check_parameters(request) && take_preconditions(request) &&
           upload_start(request);
}

void admission_decide(struct request *request, const char *method, const char *url)
{
    const char *prefix = request->server->config->server.path_prefix;
    const char *path = without_prefix(path_of(url), prefix);
    if (!path[0]) {
        redirect_to_console(request, prefix);
    } else if (admit(request, method, path)) {
        request->stage = STAGE_RECEIVING;
    } else if (request->stage == STAGE_DELAYED) {
        connection_set_deadline(request->connection, request->server->now + DELAY_MS);
        connection_suspend(request->connection);
    } else {
        request_fail(request);
    }
}
