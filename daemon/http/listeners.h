/* The listening sockets. */
#pragma once

#include "config/config.h"

#define LISTENERS_MAX 16
#define ADDRESS_TEXT_SIZE 128

struct listeners {
    int fds[LISTENERS_MAX];
    size_t count;
};

/* Takes over the given sockets, on failure too; with none, binds the configured addresses. */
bool listeners_open(struct listeners *listeners, const int *sockets, size_t socket_count,
                    const struct server_config *settings, struct problem *problem);
/* "127.0.0.1:8180" or "[::1]:8180". */
void listeners_describe(const struct listeners *listeners, size_t index,
                        char text[ADDRESS_TEXT_SIZE]);
void listeners_close(struct listeners *listeners);
