/* The API of a running daemon. */
#pragma once

#include "commands/certificate.h"
#include "commands/client.h"
#include "commands/urls.h"

struct remote {
    char url[URL_SIZE];           /* with no slash at the end */
    const char *token, *ca_file;  /* borrowed; or NULL */
    struct certificate_facts own; /* of the one on this machine; else all zero */
};

struct remote_request {
    const char *method, *path;
    const struct buffer *body; /* or NULL */
    const char *header;        /* or NULL */
    char etag[ETAG_SIZE];      /* filled from the reply */
};

/* The one on this machine. The configuration must outlive it. */
bool remote_of(const struct config *config, struct remote *remote, struct problem *problem);
/* Returns the new JSON reply, which is null if it has no content. A refusal becomes the problem. */
json_t *remote_send(const struct remote *remote, struct remote_request *request,
                    struct problem *problem);
/* Both in one: a GET, or with a body a POST. */
json_t *remote_call(const struct config *config, const char *path, const char *body,
                    struct problem *problem);
