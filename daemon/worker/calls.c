/* The requests of worker.h, and what to say when the child does not answer one. */
#include "base/clock.h"
#include "base/json.h"
#include "base/limits_text.h"
#include "base/log.h"
#include "base/sanitizer.h"
#include "worker/exchange.h"
#include "worker/reply.h"
#include "worker/turn.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

/* A child that keeps more than this between calls is replaced. */
#define MOST_RESIDENT_BYTES ((int64_t)(SANITIZED ? 512 : 64) << 20)

static const struct message_bounds usual_bounds = {
    .head_bytes = 1 << 20, .head_depth = 64, .head_values = 50000};
static const struct message_bounds source_bounds = {
    .head_bytes = 16 << 20, .head_depth = 128, .head_values = 250000};

static void explain_death(int status, const struct render_limits *limits, struct problem *problem)
{
    if (WIFEXITED(status) && WEXITSTATUS(status) == MESSAGE_EXIT_NO_MEMORY) {
        limits_refuse_memory(limits->memory_bytes, problem);
    } else if (WIFEXITED(status)) {
        problem_set(problem, PROBLEM_INTERNAL,
                    "the renderer exited with status %d; the daemon's log may say why",
                    WEXITSTATUS(status));
    } else if (WTERMSIG(status) == SIGKILL || WTERMSIG(status) == SIGTERM) {
        problem_set(problem, PROBLEM_UNAVAILABLE,
                    "the renderer was killed, perhaps because the machine ran out of memory; try "
                    "again, or with smaller input");
        problem->retry_after = 1;
    } else {
        problem_set(problem, PROBLEM_UNUSABLE,
                    "the renderer crashed on this input (signal %d); the file may be damaged, so "
                    "save it again or in another format",
                    WTERMSIG(status));
    }
}

static void explain(enum message_outcome outcome, int status, const struct turn *turn,
                    const struct message_bounds *bounds, struct problem *problem)
{
    switch (outcome) {
    case MESSAGE_CLOSED:
        explain_death(status, &turn->limits, problem);
        break;
    case MESSAGE_LATE:
        limits_refuse_time(turn->limits.time_ms, problem);
        break;
    case MESSAGE_TOO_LARGE:
        problem_set(problem, PROBLEM_TOO_LARGE,
                    "the result is larger than %zu MiB, %zu values or %zu levels; use less data",
                    bounds->head_bytes >> 20, bounds->head_values, bounds->head_depth);
        break;
    case MESSAGE_NO_MEMORY:
        problem_no_memory(problem);
        break;
    default:
        reply_refuse(problem);
    }
    log_warning("%s", problem->detail);
}

/* After running out of memory, its libraries may be in any state. */
static bool is_worn(const struct turn *turn, const struct message *reply)
{
    const int64_t status =
        json_member_integer(json_object_get(reply->head, "problem"), "status", 0);
    const int64_t resident = child_resident_bytes(turn->child);
    return status == PROBLEM_TOO_LARGE || resident > MOST_RESIDENT_BYTES ||
           (!SANITIZED && resident > turn->limits.memory_bytes / 2);
}

static bool is_hurried(const struct turn *turn, const struct exchange *exchange)
{
    return exchange->most_ms && exchange->most_ms < turn->limits.time_ms;
}

static enum message_outcome converse(const struct turn *turn, struct exchange *exchange)
{
    const int socket = turn->child->socket;
    const int64_t deadline_ms =
        clock_boot_ms() + (is_hurried(turn, exchange) ? exchange->most_ms : turn->limits.time_ms);
    const enum message_outcome outcome =
        turn->fresh ? exchange_greet(socket, &turn->limits, deadline_ms) : MESSAGE_DONE;
    return outcome == MESSAGE_DONE ? exchange_run(socket, exchange, deadline_ms) : outcome;
}

static bool take_turn(struct worker *worker, struct exchange *exchange, struct turn *turn,
                      struct problem *problem)
{
    while (turn_begin(worker, turn, problem)) {
        const enum message_outcome outcome = converse(turn, exchange);
        bool again = false;
        if (outcome == MESSAGE_DONE) {
            child_log_output(turn->child, false);
            if (is_worn(turn, &exchange->reply))
                turn_retire_child(worker, turn);
        } else {
            const int status = turn_retire_child(worker, turn);
            again = outcome == MESSAGE_CLOSED && turn_deserves_another(worker, turn, status);
            if (outcome == MESSAGE_LATE && is_hurried(turn, exchange))
                problem_set(problem, PROBLEM_TIMEOUT, "drawing it takes over %g s",
                            (double)exchange->most_ms / 1000);
            else if (!again && turn_check_running(worker, problem))
                explain(outcome, status, turn, &exchange->bounds, problem);
        }
        turn_end(worker, turn);
        if (!again)
            return outcome == MESSAGE_DONE;
    }
    return false;
}

/* Takes the request. On success the exchange holds a reply, which may be a refusal. */
static bool call(struct worker *worker, struct exchange *exchange, resource_reader *read,
                 void *context, struct problem *problem)
{
    struct resources resources = resources_start(read, context);
    struct turn turn = {.background = exchange->background};
    exchange->resources = &resources;
    exchange->reply = (struct message){.fd = -1};
    bool ok = exchange->request || problem_no_memory(problem);
    do
        ok = ok && take_turn(worker, exchange, &turn, problem);
    while (ok && resources_fetch_wanted(&resources, &turn.limits));
    exchange->resources = NULL;
    resources_free(&resources);
    json_decref(exchange->request);
    return ok;
}

static json_t *call_for_value(struct worker *worker, json_t *request, const struct spool *input,
                              reply_reader *read, struct problem *problem)
{
    struct exchange exchange = {.request = request, .input = input, .bounds = usual_bounds};
    json_t *value =
        call(worker, &exchange, NULL, NULL, problem) ? read(&exchange.reply, problem) : NULL;
    message_free(&exchange.reply);
    return value;
}

static json_t *inks_to_json(const struct palette *palette)
{
    json_t *inks = json_array();
    for (int i = 0; i < palette->count; i++) {
        const struct ink *ink = &palette->inks[i];
        char rgb[8];
        snprintf(rgb, sizeof rgb, "#%02x%02x%02x", ink->rgb[0], ink->rgb[1], ink->rgb[2]);
        json_array_append_new(inks, json_pack("{s:s, s:s}", "name", ink->name, "rgb", rgb));
    }
    return inks;
}

bool worker_render(struct worker *worker, const struct worker_render *request,
                   struct worker_result *result, struct problem *problem)
{
    struct exchange exchange = {
        .request = json_pack("{s:s, s:i, s:i, s:o, s:O*, s:O*, s:O*, s:O*, s:b, s:O*}", "do",
                             "render", "width", request->width, "height", request->height, "inks",
                             inks_to_json(request->palette), "options", request->options, "data",
                             request->data, "sign", request->sign, "sources", request->sources,
                             "rehearses", request->rehearses, "awaited", request->awaited),
        .most_ms = request->most_ms,
        .input = request->input,
        .background = request->background,
        .bounds = usual_bounds};
    exchange.bounds.blob_bytes = (size_t)request->width * (size_t)request->height;
    const bool ok = call(worker, &exchange, request->read_resource, request->context, problem) &&
                    reply_frame(&exchange.reply, request, result, problem);
    message_free(&exchange.reply);
    return ok;
}

json_t *worker_inspect_asset(struct worker *worker, const struct spool *input,
                             struct problem *problem)
{
    return call_for_value(worker, json_pack("{s:s}", "do", "inspect"), input, reply_asset, problem);
}

json_t *worker_check_layout(struct worker *worker, const struct spool *input,
                            struct problem *problem)
{
    return call_for_value(worker, json_pack("{s:s}", "do", "check"), input, reply_layout_check,
                          problem);
}

json_t *worker_layout_schema(struct worker *worker, struct problem *problem)
{
    return call_for_value(worker, json_pack("{s:s}", "do", "schema"), NULL, reply_object, problem);
}

json_t *worker_parse_source(struct worker *worker, const struct worker_parse *request,
                            struct source_remarks *remarks, struct problem *problem)
{
    struct exchange exchange = {.request = json_pack("{s:s, s:O*, s:O*, s:o}", "do", "parse",
                                                     "source", request->source, "sign",
                                                     request->sign, "content_type",
                                                     json_text_or_null(request->content_type)),
                                .input = request->input,
                                .background = request->background,
                                .bounds = source_bounds};
    json_t *value = call(worker, &exchange, NULL, NULL, problem)
                        ? reply_source(&exchange.reply, remarks, problem)
                        : NULL;
    message_free(&exchange.reply);
    return value;
}
