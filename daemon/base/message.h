/*
 * What the daemon and its worker say over a stream socket: two 32-bit sizes in the machine's byte
 * order, a JSON object, then raw bytes. A descriptor may travel with it.
 */
#pragma once

#include "base/buffer.h"

#include <jansson.h>

/* The worker's end of the socket. */
#define MESSAGE_WORKER_FD 3
/* The worker's exit status when memory ran out where it could not answer. */
#define MESSAGE_EXIT_NO_MEMORY 3
#define MESSAGE_NO_DEADLINE INT64_MAX

struct message {
    json_t *head;
    struct buffer blob;
    int fd; /* or -1 */
};

/* What a receiver accepts from a peer that it does not trust. */
struct message_bounds {
    size_t head_bytes, head_depth, head_values, blob_bytes;
};

enum message_outcome {
    MESSAGE_DONE,
    MESSAGE_CLOSED,
    MESSAGE_LATE,
    MESSAGE_TOO_LARGE,
    MESSAGE_INVALID, /* read to its end, but the head is no JSON object */
    MESSAGE_NO_MEMORY
};

/* Deadlines are on clock_boot_ms. The caller keeps what it sends. */
enum message_outcome message_send(int socket, const struct message *message, int64_t deadline_ms);
/*
 * With `bounds`, a descriptor is never taken. NULL bounds trust the peer. Call message_free
 * whatever the outcome.
 */
enum message_outcome message_receive(int socket, const struct message_bounds *bounds,
                                     int64_t deadline_ms, struct message *message);
void message_free(struct message *message);
