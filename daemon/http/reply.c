#include "http/reply.h"

#include "base/digest.h"
#include "base/json.h"
#include "base/text.h"

#include <gnutls/gnutls.h>
#include <stdio.h>
#include <string.h>

/* Sent unless the reply has its own. Nothing but the console may run or be framed. */
static const char *const default_headers[][2] = {
    {"Cache-Control", "no-store"},
    {"X-Content-Type-Options", "nosniff"},
    {"Content-Security-Policy",
     "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox"},
};

static const char *after(const char *text)
{
    return text + strlen(text) + 1;
}

/* The name of the header that follows `name`, or of the first; NULL at the end. */
static const char *next_header(const struct reply *reply, const char *name)
{
    return reply->headers.failed ? NULL
                                 : buffer_next_text(&reply->headers, name ? after(name) : NULL);
}

static const char *find_header(const struct reply *reply, const char *wanted)
{
    for (const char *name = NULL; (name = next_header(reply, name));)
        if (strcmp(name, wanted) == 0)
            return after(name);
    return NULL;
}

void reply_add_header(struct reply *reply, const char *name, const char *value)
{
    buffer_append(&reply->headers, name, strlen(name) + 1);
    buffer_append(&reply->headers, value, strlen(value) + 1);
}

static void set_document(struct reply *reply, const char *type, json_t *document)
{
    buffer_free(&reply->body);
    buffer_reserve(&reply->body, 1000);
    if (!json_write_buffer(document, JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(15),
                           &reply->body))
        reply->body.failed = true;
    buffer_append(&reply->body, "\n", 1);
    reply_add_header(reply, "Content-Type", type);
    json_decref(document);
}

bool reply_set_json(struct reply *reply, json_t *document)
{
    if (!document)
        return false;
    set_document(reply, "application/json", document);
    return true;
}

void reply_add_tag(struct reply *reply, const char *tag)
{
    char quoted[40];
    snprintf(quoted, sizeof quoted, "\"%.32s\"", tag);
    reply_add_header(reply, "ETag", quoted);
}

void reply_mark_png(struct reply *reply)
{
    char digest[DIGEST_TEXT_SIZE];
    digest_hex(reply->body.data, reply->body.size, digest);
    reply_add_header(reply, "Content-Type", "image/png");
    reply_add_header(reply, "Cache-Control", "private, no-cache");
    reply_add_tag(reply, digest);
}

void reply_set_problem(struct reply *reply, const struct problem *problem)
{
    reply->status = problem->status;
    reply->constant = NULL;
    spool_close(&reply->file);
    set_document(reply, "application/problem+json", problem_to_json(problem));
    if (problem->status == PROBLEM_UNAUTHORIZED)
        reply_add_header(reply, "WWW-Authenticate", "Bearer realm=\"epaperd\"");
    if (problem->retry_after > 0 || problem->status == PROBLEM_TOO_MANY ||
        problem->status == PROBLEM_UNAVAILABLE) {
        char seconds[16];
        snprintf(seconds, sizeof seconds, "%d",
                 problem->retry_after > 0 ? problem->retry_after : 2);
        reply_add_header(reply, "Retry-After", seconds);
    }
}

void reply_free(struct reply *reply)
{
    buffer_free(&reply->headers);
    buffer_free(&reply->body);
    spool_close(&reply->file);
    *reply = REPLY_EMPTY;
}

static bool client_has(const struct reply *reply, struct MHD_Connection *connection)
{
    const char *tag = find_header(reply, "ETag");
    const char *known =
        tag ? MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "If-None-Match") : NULL;
    return known && (strstr(known, tag) || strcmp(known, "*") == 0);
}

/* Moves the content into a response. */
static struct MHD_Response *take_content(struct reply *reply)
{
    struct MHD_Response *response;
    if (reply->constant)
        return MHD_create_response_from_buffer(reply->constant_size, (void *)reply->constant,
                                               MHD_RESPMEM_PERSISTENT);
    if (reply->file.fd >= 0) {
        response = MHD_create_response_from_fd64(reply->file.size, reply->file.fd);
        if (response)
            reply->file = SPOOL_EMPTY;
        return response;
    }
    response =
        MHD_create_response_from_buffer(reply->body.size, reply->body.data, MHD_RESPMEM_MUST_FREE);
    if (response)
        reply->body = (struct buffer){0};
    return response;
}

enum MHD_Result reply_queue(struct reply *reply, struct MHD_Connection *connection)
{
    if (reply->body.failed || reply->headers.failed) {
        struct problem problem;
        problem_no_memory(&problem);
        reply_free(reply);
        reply_set_problem(reply, &problem);
    }
    /* The library leaves out the content of a 304 and keeps its length. */
    if (reply->status == MHD_HTTP_OK && !reply->always_sent && client_has(reply, connection))
        reply->status = MHD_HTTP_NOT_MODIFIED;
    return reply_queue_response(reply, connection, take_content(reply));
}

enum MHD_Result reply_queue_response(const struct reply *reply, struct MHD_Connection *connection,
                                     struct MHD_Response *response)
{
    if (!response)
        return MHD_NO;
    bool ok = true;
    for (const char *name = NULL; ok && (name = next_header(reply, name));)
        ok = MHD_add_response_header(response, name, after(name));
    for (size_t i = 0; ok && i < COUNT_OF(default_headers); i++)
        if (!find_header(reply, default_headers[i][0]))
            ok = MHD_add_response_header(response, default_headers[i][0], default_headers[i][1]);
    ok = ok && MHD_queue_response(connection, reply->status, response);
    MHD_destroy_response(response);
    return ok ? MHD_YES : MHD_NO;
}

void reply_interrupt(const struct reply *reply, struct MHD_Connection *connection)
{
    struct buffer text = {0};
    buffer_printf(&text, "HTTP/1.1 %u %s\r\nConnection: close\r\nContent-Length: %zu\r\n",
                  reply->status, MHD_get_reason_phrase_for(reply->status), reply->body.size);
    for (const char *name = NULL; (name = next_header(reply, name));)
        buffer_printf(&text, "%s: %s\r\n", name, after(name));
    for (size_t i = 0; i < COUNT_OF(default_headers); i++)
        buffer_printf(&text, "%s: %s\r\n", default_headers[i][0], default_headers[i][1]);
    buffer_printf(&text, "\r\n%s", buffer_text(&reply->body));

    /* One write will do: only a client that does not read has a full socket. */
    const union MHD_ConnectionInfo *info =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_GNUTLS_SESSION);
    if (info && info->tls_session)
        gnutls_record_send(info->tls_session, text.data, text.size);
    else if ((info = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)))
        send(info->connect_fd, text.data, text.size, MSG_NOSIGNAL | MSG_DONTWAIT);
    buffer_free(&text);
}
