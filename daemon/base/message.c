#include "base/message.h"

#include "base/clock.h"
#include "base/json.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

struct sizes {
    uint32_t head, blob;
};

union descriptor_space {
    struct cmsghdr header;
    char bytes[CMSG_SPACE(sizeof(int))];
};

static enum message_outcome await(int socket, short event, int64_t deadline_ms)
{
    for (;;) {
        const int64_t left = deadline_ms - clock_boot_ms();
        if (left <= 0)
            return MESSAGE_LATE;
        struct pollfd watch = {.fd = socket, .events = event};
        const int ready = poll(&watch, 1, left > INT_MAX ? -1 : (int)left);
        if (ready > 0)
            return MESSAGE_DONE;
        if (ready < 0 && errno != EINTR)
            return MESSAGE_CLOSED;
    }
}

static bool is_passing_error(void)
{
    return errno == EINTR || errno == EAGAIN;
}

static enum message_outcome send_bytes(int socket, const void *data, size_t size, int fd,
                                       int64_t deadline_ms)
{
    for (struct iovec rest = {(void *)data, size}; rest.iov_len > 0;) {
        const enum message_outcome outcome = await(socket, POLLOUT, deadline_ms);
        if (outcome != MESSAGE_DONE)
            return outcome;
        union descriptor_space space = {.bytes = {0}};
        struct msghdr packet = {.msg_iov = &rest, .msg_iovlen = 1};
        if (fd >= 0 && rest.iov_len == size) {
            space.header.cmsg_len = CMSG_LEN(sizeof fd);
            space.header.cmsg_level = SOL_SOCKET;
            space.header.cmsg_type = SCM_RIGHTS;
            memcpy(CMSG_DATA(&space.header), &fd, sizeof fd);
            packet.msg_control = &space;
            packet.msg_controllen = sizeof space;
        }
        const ssize_t count = sendmsg(socket, &packet, MSG_NOSIGNAL | MSG_DONTWAIT);
        if (count < 0 && !is_passing_error())
            return MESSAGE_CLOSED;
        if (count > 0)
            rest = (struct iovec){(char *)rest.iov_base + count, rest.iov_len - (size_t)count};
    }
    return MESSAGE_DONE;
}

/* With no `fd` to fill, the kernel closes any descriptor that comes. */
static enum message_outcome receive_bytes(int socket, void *data, size_t size, int *fd,
                                          int64_t deadline_ms)
{
    for (struct iovec rest = {data, size}; rest.iov_len > 0;) {
        const enum message_outcome outcome = await(socket, POLLIN, deadline_ms);
        if (outcome != MESSAGE_DONE)
            return outcome;
        union descriptor_space space = {.bytes = {0}};
        struct msghdr packet = {.msg_iov = &rest, .msg_iovlen = 1};
        if (fd && *fd < 0) {
            packet.msg_control = &space;
            packet.msg_controllen = sizeof space;
        }
        const ssize_t count = recvmsg(socket, &packet, MSG_CMSG_CLOEXEC | MSG_DONTWAIT);
        if (count == 0 || (count < 0 && !is_passing_error()))
            return MESSAGE_CLOSED;
        if (fd && space.header.cmsg_type == SCM_RIGHTS)
            memcpy(fd, CMSG_DATA(&space.header), sizeof *fd);
        if (count > 0)
            rest = (struct iovec){(char *)rest.iov_base + count, rest.iov_len - (size_t)count};
    }
    return MESSAGE_DONE;
}

enum message_outcome message_send(int socket, const struct message *message, int64_t deadline_ms)
{
    struct sizes sizes = {0};
    struct buffer start = {0};
    enum message_outcome outcome = MESSAGE_NO_MEMORY;
    if (buffer_append(&start, &sizes, sizeof sizes) &&
        json_write_buffer(message->head, JSON_COMPACT, &start)) {
        sizes = (struct sizes){(uint32_t)(start.size - sizeof sizes), (uint32_t)message->blob.size};
        memcpy(start.data, &sizes, sizeof sizes);
        outcome = send_bytes(socket, start.data, start.size, message->fd, deadline_ms);
    }
    buffer_free(&start);
    return outcome == MESSAGE_DONE
               ? send_bytes(socket, message->blob.data, message->blob.size, -1, deadline_ms)
               : outcome;
}

/* Checked before parsing, which recurses and takes far more memory than the text. */
static bool is_within(const struct buffer *text, const struct message_bounds *bounds)
{
    size_t depth = 0, values = 0;
    bool quoted = false;
    for (size_t i = 0; i < text->size && depth <= bounds->head_depth; i++) {
        const uint8_t byte = text->data[i];
        if (byte == '"') {
            quoted = !quoted;
        } else if (quoted) {
            i += byte == '\\';
        } else {
            const bool opens = byte == '[' || byte == '{';
            values += opens || byte == ',';
            depth += opens;
            depth -= depth > 0 && (byte == ']' || byte == '}');
        }
    }
    return depth <= bounds->head_depth && values <= bounds->head_values;
}

static enum message_outcome receive_buffer(int socket, struct buffer *buffer, size_t size,
                                           int64_t deadline_ms)
{
    if (!buffer_reserve(buffer, size))
        return MESSAGE_NO_MEMORY;
    buffer->size = size;
    buffer->data[size] = 0;
    return receive_bytes(socket, buffer->data, size, NULL, deadline_ms);
}

enum message_outcome message_receive(int socket, const struct message_bounds *bounds,
                                     int64_t deadline_ms, struct message *message)
{
    struct sizes sizes = {0};
    *message = (struct message){.fd = -1};
    enum message_outcome outcome =
        receive_bytes(socket, &sizes, sizeof sizes, bounds ? NULL : &message->fd, deadline_ms);
    if (outcome != MESSAGE_DONE)
        return outcome;
    if (bounds && (sizes.head > bounds->head_bytes || sizes.blob > bounds->blob_bytes))
        return MESSAGE_TOO_LARGE;

    struct buffer text = {0};
    outcome = receive_buffer(socket, &text, sizes.head, deadline_ms);
    if (outcome == MESSAGE_DONE)
        outcome = receive_buffer(socket, &message->blob, sizes.blob, deadline_ms);
    if (outcome == MESSAGE_DONE && bounds && !is_within(&text, bounds))
        outcome = MESSAGE_TOO_LARGE;
    if (outcome == MESSAGE_DONE) {
        message->head = json_loadb(buffer_text(&text), text.size, 0, NULL);
        outcome = json_is_object(message->head) ? MESSAGE_DONE : MESSAGE_INVALID;
    }
    buffer_free(&text);
    return outcome;
}

void message_free(struct message *message)
{
    json_decref(message->head);
    buffer_free(&message->blob);
    if (message->fd >= 0)
        close(message->fd);
    *message = (struct message){.fd = -1};
}
