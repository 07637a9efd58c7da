#include "http/answer.h"

#include "base/json.h"

#include <nettle/base64.h>
#include <stdlib.h>
#include <string.h>

/* A proxy allows all headers 4 KiB together. */
#define WARNINGS_HEADER_BYTES 3000

static void add_warnings_header(struct reply *reply, json_t *warnings)
{
    while (json_array_size(warnings) > 0) {
        char *text = json_dumps(warnings, JSON_COMPACT | JSON_ENSURE_ASCII);
        const bool fits = text && strlen(text) <= WARNINGS_HEADER_BYTES;
        if (fits)
            reply_add_header(reply, "Epaperd-Warnings", text);
        free(text);
        if (fits)
            return;
        json_array_remove(warnings, json_array_size(warnings) - 1);
    }
}

static json_t *base64_string(const struct buffer *bytes)
{
    const size_t length = BASE64_ENCODE_RAW_LENGTH(bytes->size);
    char *text = malloc(length + 1);
    if (!text)
        return NULL;
    base64_encode_raw(text, bytes->size, bytes->data);
    json_t *string = json_stringn_nocheck(text, length);
    free(text);
    return string;
}

static void take_png(struct reply *reply, struct result *result)
{
    reply->body = result->png;
    result->png = (struct buffer){0};
}

static bool answer_preview(struct http_call *call, struct result *result)
{
    if (call->accepts_json)
        return json_object_set_new(result->document, "png", base64_string(&result->png)) == 0 &&
               reply_set_json(&call->reply, json_incref(result->document));
    take_png(&call->reply, result);
    reply_add_header(&call->reply, "Content-Type", "image/png");
    add_warnings_header(&call->reply, json_object_get(result->document, "warnings"));
    return true;
}

/* False when memory ran out. */
static bool translate(enum answer_kind kind, struct result *result, struct http_call *call)
{
    struct reply *reply = &call->reply;
    switch (kind) {
    case ANSWER_DELETED:
        reply->status = MHD_HTTP_NO_CONTENT;
        return true;
    case ANSWER_QUEUED:
    case ANSWER_JOB:
        reply->status = kind == ANSWER_QUEUED ? MHD_HTTP_ACCEPTED : MHD_HTTP_OK;
        call->job = json_incref(result->document);
        return true;
    case ANSWER_PICTURE:
        take_png(reply, result);
        reply_mark_png(reply);
        return true;
    case ANSWER_PREVIEW:
        return answer_preview(call, result);
    case ANSWER_FILE:
        reply->file = result->file;
        result->file = SPOOL_EMPTY;
        reply_add_header(
            reply, "Content-Type",
            json_member_text(result->document, "media_type", "application/octet-stream"));
        return true;
    default:
        reply->status = result->created ? MHD_HTTP_CREATED : MHD_HTTP_OK;
        return reply_set_json(reply, json_incref(result->document));
    }
}

static struct call call_of(const struct http_call *call)
{
    return (struct call){.sign = call->sign,
                         .name = call->name,
                         .id = call->id,
                         .parameters = call->parameters,
                         .body = &call->body,
                         .may_only_read = call->may_only_read,
                         .precondition = {(const char *)call->if_match.data,
                                          (const char *)call->if_none_match.data}};
}

bool answer_check(const struct operation *operation, struct http_call *call)
{
    const struct call asked = call_of(call);
    return !operation->check || operation->check(&asked, &call->problem);
}

bool answer_operation(const struct operation *operation, struct http_call *call)
{
    const struct call asked = call_of(call);
    struct result result;
    const bool ok =
        operation_run(operation, &asked, &result, &call->problem) &&
        (translate(operation->answer.kind, &result, call) || problem_no_memory(&call->problem));
    if (ok && result.tag[0]) {
        reply_add_tag(&call->reply, result.tag);
        call->reply.always_sent =
            strcmp(operation->method, "GET") != 0 || operation->traits & OPERATION_LIVE;
    }
    result_free(&result);
    return ok;
}
