#include "http/handlers.h"

#include "base/embed.h"
#include "base/json.h"
#include "base/version.h"
#include "display/operations.h"
#include "drivers/model.h"

#include <nettle/base64.h>
#include <stdlib.h>
#include <string.h>

/* A proxy allows all headers 4 KiB together. */
#define WARNINGS_HEADER_BYTES 3000

EMBED_FILE(openapi_text, "daemon/http/openapi.json");

static bool answer(struct http_call *call, json_t *document)
{
    return reply_set_json(&call->reply, document);
}

/* For an operation that can fail only for want of memory. */
static bool answer_surely(struct http_call *call, json_t *document)
{
    return answer(call, document) || problem_no_memory(&call->problem);
}

static bool answer_png(struct http_call *call, bool ok)
{
    if (ok)
        reply_mark_png(&call->reply);
    return ok;
}

static bool answer_stored(struct http_call *call, json_t *document, bool created)
{
    call->reply.status = created ? MHD_HTTP_CREATED : MHD_HTTP_OK;
    return answer(call, document);
}

static bool answer_deleted(struct http_call *call, bool ok)
{
    call->reply.status = MHD_HTTP_NO_CONTENT;
    return ok;
}

static bool answer_queued(struct http_call *call, json_t *job)
{
    call->reply.status = MHD_HTTP_ACCEPTED;
    call->job = job;
    return job != NULL;
}

bool handle_health(struct http_call *call)
{
    if (!sign_is_alive(call->sign))
        return problem_set(&call->problem, PROBLEM_UNAVAILABLE,
                           "a display's thread is stuck; restart epaperd");
    return answer_surely(call, json_pack("{s:s, s:o*}", "status", "ok", "needs_token",
                                         call->settings->token ? json_true() : NULL));
}

bool handle_openapi(struct http_call *call)
{
    const char *prefix = call->settings->path_prefix;
    json_t *document = json_loads(openapi_text, 0, NULL);
    json_object_set_new(json_object_get(document, "info"), "version", json_string(EPAPERD_VERSION));
    json_object_set_new(document, "servers", json_pack("[{s:s}]", "url", prefix ? prefix : "/"));
    return answer_surely(call, document);
}

bool handle_models(struct http_call *call)
{
    return answer_surely(call, models_to_json());
}

bool handle_layout_schema(struct http_call *call)
{
    return answer(call, op_get_layout_schema(call->sign, &call->problem));
}

bool handle_templates(struct http_call *call)
{
    return answer_surely(call, op_list_templates(call->sign));
}

bool handle_list_displays(struct http_call *call)
{
    return answer_surely(call, op_list_displays(call->sign));
}

bool handle_get_display(struct http_call *call)
{
    return answer(call, op_get_display(call->sign, call->name, &call->problem));
}

bool handle_screen(struct http_call *call)
{
    return answer_png(call,
                      op_get_screen(call->sign, call->name, &call->reply.body, &call->problem));
}

bool handle_glass(struct http_call *call)
{
    return answer_png(call,
                      op_get_glass(call->sign, call->name, &call->reply.body, &call->problem));
}

bool handle_timeline(struct http_call *call)
{
    return answer(call, op_get_timeline(call->sign, call->name, &call->problem));
}

bool handle_next(struct http_call *call)
{
    return answer(call, op_next(call->sign, call->name, &call->problem));
}

bool handle_clean(struct http_call *call)
{
    return answer(call, op_clean(call->sign, call->name, &call->problem));
}

bool handle_park(struct http_call *call)
{
    return answer(call, op_park(call->sign, call->name, true, &call->problem));
}

bool handle_unpark(struct http_call *call)
{
    return answer(call, op_park(call->sign, call->name, false, &call->problem));
}

bool handle_pin(struct http_call *call)
{
    const char *dashboard = json_member_text(call->parameters, "dashboard", "");
    if (!dashboard[0])
        return problem_set(&call->problem, PROBLEM_MALFORMED,
                           "say which dashboard to pin, as in ?dashboard=NAME");
    return answer(call, op_pin(call->sign, call->name, dashboard, &call->problem));
}

bool handle_unpin(struct http_call *call)
{
    return answer(call, op_pin(call->sign, call->name, NULL, &call->problem));
}

bool handle_submit(struct http_call *call)
{
    return answer_queued(
        call, op_submit(call->sign, call->name, &call->body, call->parameters, &call->problem));
}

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

bool handle_preview(struct http_call *call)
{
    struct reply *reply = &call->reply;
    json_t *report = op_preview(call->sign, call->name, &call->body, call->parameters, &reply->body,
                                &call->problem);
    if (!report)
        return false;
    if (!call->accepts_json) {
        reply_add_header(reply, "Content-Type", "image/png");
        add_warnings_header(reply, json_object_get(report, "warnings"));
        json_decref(report);
        return true;
    }
    if (json_object_set_new(report, "png", base64_string(&reply->body)) == 0)
        return answer(call, report);
    json_decref(report);
    return problem_no_memory(&call->problem);
}

bool handle_refresh(struct http_call *call)
{
    return answer_queued(call,
                         op_refresh(call->sign, call->name, call->parameters, &call->problem));
}

bool handle_clear(struct http_call *call)
{
    return answer_queued(call, op_clear(call->sign, call->name, call->parameters, &call->problem));
}

bool handle_list_jobs(struct http_call *call)
{
    return answer(call, op_list_jobs(call->sign, call->name, call->parameters, &call->problem));
}

bool handle_get_job(struct http_call *call)
{
    call->job = op_get_job(call->sign, call->id, &call->problem);
    return call->job != NULL;
}

bool handle_cancel_job(struct http_call *call)
{
    return answer(call, op_cancel_job(call->sign, call->id, &call->problem));
}

bool handle_job_preview(struct http_call *call)
{
    return answer_png(call,
                      op_get_job_preview(call->sign, call->id, &call->reply.body, &call->problem));
}

bool handle_list_assets(struct http_call *call)
{
    return answer(call, op_list_assets(call->sign, &call->problem));
}

bool handle_get_asset(struct http_call *call)
{
    json_t *entry = op_get_asset(call->sign, call->name, &call->reply.file, &call->problem);
    if (!entry)
        return false;
    reply_add_header(&call->reply, "Content-Type",
                     json_member_text(entry, "media_type", "application/octet-stream"));
    json_decref(entry);
    return true;
}

bool handle_put_asset(struct http_call *call)
{
    bool created = false;
    json_t *entry = op_put_asset(call->sign, call->name, &call->body, &created, &call->problem);
    return answer_stored(call, entry, created);
}

bool handle_delete_asset(struct http_call *call)
{
    return answer_deleted(call, op_delete_asset(call->sign, call->name, &call->problem));
}

bool handle_list_dashboards(struct http_call *call)
{
    return answer(call, op_list_dashboards(call->sign, &call->problem));
}

bool handle_get_dashboard(struct http_call *call)
{
    return answer(call, op_get_dashboard(call->sign, call->name, &call->problem));
}

bool handle_put_dashboard(struct http_call *call)
{
    bool created = false;
    json_t *entry = op_put_dashboard(call->sign, call->name, &call->body, &created, &call->problem);
    return answer_stored(call, entry, created);
}

bool handle_delete_dashboard(struct http_call *call)
{
    return answer_deleted(call, op_delete_dashboard(call->sign, call->name, &call->problem));
}

bool handle_get_data(struct http_call *call)
{
    return answer(call, op_get_dashboard_data(call->sign, call->name, &call->problem));
}

bool handle_put_data(struct http_call *call)
{
    return answer(call, op_put_dashboard_data(call->sign, call->name, &call->body, &call->problem));
}

bool handle_get_playlist(struct http_call *call)
{
    return answer(call, op_get_playlist(call->sign, call->name, &call->problem));
}

bool handle_put_playlist(struct http_call *call)
{
    return answer(call, op_put_playlist(call->sign, call->name, &call->body, &call->problem));
}

bool handle_delete_playlist(struct http_call *call)
{
    return answer_deleted(call, op_delete_playlist(call->sign, call->name, &call->problem));
}
