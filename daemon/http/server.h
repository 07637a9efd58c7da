/* The HTTP front. */
#pragma once

#include "operations/sign.h"

struct http_server;

/* Serves the given listening sockets, which it then owns; with none, the configured addresses. */
struct http_server *http_start(struct sign *sign, const int *sockets, size_t socket_count,
                               struct problem *problem);
/* Whether http_reload could take this configuration: its certificate and key, for one. */
bool http_check(const struct config *config, struct problem *problem);
/* Takes up tokens, limits and the certificate from the sign's configuration. */
bool http_reload(struct http_server *server, struct problem *problem);
/* "http://127.0.0.1:8180", with the real port when 0 was asked for. */
const char *http_url(const struct http_server *server);
/* False once the server's loop has stopped turning. */
bool http_is_alive(struct http_server *server);
/* Call after sign_stop and before sign_close. */
void http_stop(struct http_server *server);
