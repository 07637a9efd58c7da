#include "commands/remote.h"

#include "base/module.h"

#include <stdio.h>
#include <string.h>

#define NO_CONTENT 204

bool remote_of(const struct config *config, struct remote *remote, struct problem *problem)
{
    const char *certificate = config->server.tls_certificate;
    *remote = (struct remote){.token = config->server.token};
    url_from_here(config, remote->url);
    return !certificate || certificate_inspect(certificate, &remote->own, problem);
}

static json_t *read_reply(const struct client_reply *reply, const char *method,
                          struct problem *problem)
{
    const bool succeeded = reply->status / 100 == 2;
    if (succeeded && (reply->status == NO_CONTENT || strcmp(method, "HEAD") == 0))
        return json_null();
    json_t *value = json_loads(buffer_text(&reply->body), 0, NULL);
    if (value && succeeded)
        return value;
    if (value)
        problem_from_json(problem, value);
    else
        problem_set(problem, PROBLEM_UNAVAILABLE, "status %ld with no JSON", reply->status);
    json_decref(value);
    return NULL;
}

json_t *remote_send(const struct remote *remote, struct remote_request *request,
                    struct problem *problem)
{
    const struct client *http = module_symbol("client", "client", problem);
    if (!http)
        return NULL;
    char url[2 * URL_SIZE];
    snprintf(url, sizeof url, "%s%s", remote->url, request->path);
    const struct client_request sent = {
        .method = request->method,
        .url = url,
        .body = request->body,
        .header = request->header,
        .token = remote->token,
        .public_key = remote->own.public_key[0] ? remote->own.public_key : NULL,
        .ca_file = remote->ca_file};
    struct client_reply reply = {0};
    json_t *value =
        http->send(&sent, &reply, problem) ? read_reply(&reply, request->method, problem) : NULL;
    text_copy(request->etag, sizeof request->etag, reply.etag);
    buffer_free(&reply.body);
    if (!value)
        problem_prefix(problem, "the daemon at %s", remote->url);
    return value;
}

json_t *remote_call(const struct config *config, const char *path, const char *body,
                    struct problem *problem)
{
    struct remote remote;
    struct buffer text = {0};
    struct remote_request request = {body ? "POST" : "GET", path, .body = body ? &text : NULL};
    const bool ok =
        (!body || buffer_append(&text, body, strlen(body)) || problem_no_memory(problem)) &&
        remote_of(config, &remote, problem);
    json_t *value = ok ? remote_send(&remote, &request, problem) : NULL;
    buffer_free(&text);
    return value;
}
