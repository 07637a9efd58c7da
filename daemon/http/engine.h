/*
 * An instance of libmicrohttpd, fed with connections and run by our loop. Its certificate is
 * fixed, so a new one means a new engine; the old engine finishes the connections that it has.
 */
#pragma once

#include "http/state.h"

struct engine {
    struct MHD_Daemon *daemon;
    const struct config *config; /* owns the certificate and the key */
    LIST_ENTRY(engine) link;
};

/* Whether the certificate and key, if any, can be served. */
bool engine_check(const struct server_config *settings, struct problem *problem);
/* Makes sure that the first engine has this configuration's certificate, or none. */
bool engines_configure(struct http_server *server, const struct config *config,
                       struct problem *problem);
/* Does the work that is ready. */
void engines_run(struct http_server *server);
/* When there is more to do, on the boot clock, or NEVER. */
int64_t engines_due(const struct http_server *server);
/* No connection may be suspended. */
void engines_stop(struct http_server *server);
