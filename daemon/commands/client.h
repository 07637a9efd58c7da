/* One request to the daemon on this machine: the "client" module, which keeps libcurl unloaded. */
#pragma once

#include "base/buffer.h"
#include "base/problem.h"

struct client_request {
    const char *url;
    const char *body;       /* NULL for a GET */
    const char *token;      /* or NULL */
    const char *public_key; /* over TLS, the only key accepted, as "sha256//BASE64" */
};

struct client {
    /* False when no reply came; any status is a reply. */
    bool (*send)(const struct client_request *request, long *status, struct buffer *reply,
                 struct problem *problem);
};

extern const struct client client;
