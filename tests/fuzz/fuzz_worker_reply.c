/*
 * Plays the child. Each line of the input is a message: its head, and after a tab its blob. A line
 * that starts with '!' is sent raw instead, to try the framing.
 */
#include "base/clock.h"
#include "worker/exchange.h"
#include "worker/reply.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* The answers to more questions would fill the socket, which nobody reads. */
#define MOST_MESSAGES 16

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void queue_messages(int socket, const uint8_t *data, size_t size)
{
    struct buffer stream = {0};
    for (int count = 0; size > 0 && count < MOST_MESSAGES; count++) {
        const uint8_t *end = memchr(data, '\n', size);
        const size_t length = end ? (size_t)(end - data) : size;
        const uint8_t *tab = memchr(data, '\t', length);
        const uint32_t head = (uint32_t)(tab ? (size_t)(tab - data) : length);
        const uint32_t sizes[] = {head, tab ? (uint32_t)length - head - 1 : 0};
        if (data[0] == '!') {
            buffer_append(&stream, data + 1, length - 1);
        } else {
            buffer_append(&stream, sizes, sizeof sizes);
            buffer_append(&stream, data, head);
            buffer_append(&stream, data + length - sizes[1], sizes[1]);
        }
        data += length + (end != NULL);
        size -= length + (end != NULL);
    }
    send(socket, buffer_text(&stream), stream.size, MSG_DONTWAIT);
    shutdown(socket, SHUT_WR);
    buffer_free(&stream);
}

static bool supply_name(void *context, const char *kind, const char *name, struct spool *out,
                        struct problem *problem)
{
    (void)context;
    if (strcmp(kind, "asset") == 0 && strchr(name, '/'))
        abort();
    return spool_append(out, name, strlen(name), problem);
}

static void read_every_way(struct message *reply)
{
    static reply_reader *const readers[] = {reply_object, reply_asset, reply_layout_check};
    static const struct palette palette = {.count = 3};
    const struct worker_render request = {.width = 2, .height = 2, .palette = &palette};
    struct worker_result result;
    struct problem problem;
    for (size_t i = 0; i < sizeof readers / sizeof readers[0]; i++)
        json_decref(readers[i](reply, &problem));
    json_decref(reply_source(reply, &(struct source_remarks){0}, &problem));
    if (!reply_frame(reply, &request, &result, &problem)) {
        json_decref(problem_to_json(&problem));
        return;
    }
    for (int i = 0; i < 4; i++)
        if (result.frame.pixels[i] >= palette.count)
            abort();
    frame_free(&result.frame);
    warnings_free(&result.warnings);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    int pair[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, pair) != 0)
        abort();
    queue_messages(pair[1], data, size);
    const struct render_limits limits = render_limits_default();
    struct resources resources = resources_start(supply_name, NULL);
    struct exchange exchange = {.request = json_object(),
                                .bounds = {4096, 16, 256, 4},
                                .resources = &resources,
                                .reply = {.fd = -1}};
    while (exchange_run(pair[0], &exchange, clock_boot_ms() + 1000) == MESSAGE_DONE) {
        read_every_way(&exchange.reply);
        resources_fetch_wanted(&resources, &limits);
    }
    message_free(&exchange.reply);
    json_decref(exchange.request);
    resources_free(&resources);
    close(pair[0]);
    close(pair[1]);
    return 0;
}
