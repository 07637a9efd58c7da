#include "worker/exchange.h"

#include "base/json.h"
#include "base/log.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define MOST_NAME_BYTES 8192

/* The child gets a descriptor that it cannot write to: the bytes may be stored afterwards. */
static enum message_outcome send_with(int socket, json_t *head, const struct spool *spool,
                                      int64_t deadline_ms)
{
    struct message message = {.head = head, .fd = -1};
    int read_only = -1;
    if (spool && spool->size > 0) {
        char path[64];
        snprintf(path, sizeof path, "/proc/self/fd/%d", spool->fd);
        read_only = open(path, O_RDONLY | O_CLOEXEC);
        if (read_only < 0)
            return MESSAGE_NO_MEMORY;
        message.fd = read_only;
    }
    const enum message_outcome outcome = message_send(socket, &message, deadline_ms);
    if (read_only >= 0)
        close(read_only);
    return outcome;
}

enum message_outcome exchange_greet(int socket, const struct render_limits *limits,
                                    int64_t deadline_ms)
{
    static const struct message_bounds bounds = {1024, 1, 8, 0};
    static atomic_bool warned;
    json_t *head = json_pack(
        "{s:{s:I, s:I, s:I, s:I, s:I, s:I, s:I}}", "limits", "body_bytes",
        (json_int_t)limits->body_bytes, "pixels", (json_int_t)limits->pixels, "layout_bytes",
        (json_int_t)limits->layout_bytes, "layout_depth", (json_int_t)limits->layout_depth,
        "layout_elements", (json_int_t)limits->layout_elements, "time_ms",
        (json_int_t)limits->time_ms, "memory_bytes", (json_int_t)limits->memory_bytes);
    enum message_outcome outcome = send_with(socket, head, NULL, deadline_ms);
    json_decref(head);
    if (outcome != MESSAGE_DONE)
        return outcome;
    struct message reply;
    outcome = message_receive(socket, &bounds, deadline_ms, &reply);
    const char *gap = json_member_text(reply.head, "sandbox_gap", NULL);
    if (gap && !atomic_exchange(&warned, true))
        log_warning("the renderer's sandbox is incomplete: %s", gap);
    message_free(&reply);
    return outcome;
}

static enum message_outcome supply(int socket, struct resources *resources, const json_t *question,
                                   int64_t deadline_ms)
{
    const char *name = json_member_text(question, "name", "");
    struct spool spool = SPOOL_EMPTY;
    struct problem problem;
    const bool ok = strlen(name) <= MOST_NAME_BYTES
                        ? resources_read(resources, json_member_text(question, "need", ""), name,
                                         &spool, &problem)
                        : problem_set(&problem, PROBLEM_UNUSABLE,
                                      "a name or URL may have at most %d bytes", MOST_NAME_BYTES);
    json_t *head = ok ? json_object() : json_pack("{s:o}", "problem", problem_to_json(&problem));
    const enum message_outcome outcome = send_with(socket, head, ok ? &spool : NULL, deadline_ms);
    json_decref(head);
    spool_close(&spool);
    return outcome;
}

enum message_outcome exchange_run(int socket, struct exchange *exchange, int64_t deadline_ms)
{
    struct message *reply = &exchange->reply;
    enum message_outcome outcome =
        send_with(socket, exchange->request, exchange->input, deadline_ms);
    while (outcome == MESSAGE_DONE) {
        message_free(reply);
        outcome = message_receive(socket, &exchange->bounds, deadline_ms, reply);
        if (outcome != MESSAGE_DONE || !json_object_get(reply->head, "need"))
            break;
        outcome = supply(socket, exchange->resources, reply->head, deadline_ms);
    }
    return outcome;
}
