/* One request to the child and its reply, with the child's questions between them. */
#pragma once

#include "base/message.h"
#include "worker/resources.h"

struct exchange {
    json_t *request;
    const struct spool *input; /* or NULL */
    bool background;           /* a playlist asks, not a person */
    struct message_bounds bounds;
    struct resources *resources;
    int64_t most_ms;      /* or 0 for the configured limit */
    struct message reply; /* the caller frees it, whatever the outcome */
};

/* Tells a new child its limits, and waits until it is in its sandbox. */
enum message_outcome exchange_greet(int socket, const struct render_limits *limits,
                                    int64_t deadline_ms);
enum message_outcome exchange_run(int socket, struct exchange *exchange, int64_t deadline_ms);
