/* One request to a daemon: the "client" module, which keeps libcurl unloaded. */
#pragma once

#include "base/buffer.h"
#include "base/problem.h"

#define ETAG_SIZE 160

struct client_request {
    const char *method, *url;
    const struct buffer *body; /* or NULL */
    const char *header;        /* one more line, or NULL */
    const char *token;         /* or NULL */
    const char *public_key;    /* over TLS, the only key accepted, as "sha256//BASE64"; or NULL */
    const char *ca_file;       /* trusted in place of the machine's authorities; or NULL */
};

/* Start from {0}. The caller frees the body. */
struct client_reply {
    long status;
    char etag[ETAG_SIZE]; /* as it was sent, or empty */
    struct buffer body;
};

struct client {
    /* False when no reply came; any status is a reply. */
    bool (*send)(const struct client_request *request, struct client_reply *reply,
                 struct problem *problem);
};

extern const struct client client;
