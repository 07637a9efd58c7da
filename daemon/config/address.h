/* Addresses to listen on. */
#pragma once

#include <stdbool.h>
#include <sys/socket.h>

#define DEFAULT_PORT 8180
#define ADDRESS_HOST_SIZE 64

struct listen_address {
    struct sockaddr_storage address;
    socklen_t length;
};

/* "127.0.0.1:8180", "[::]:8180", "localhost:8180"; the host or the port may be left out. */
bool address_parse_listen(const char *text, struct listen_address *address);
/* True of a Unix socket too. */
bool address_is_loopback(const struct listen_address *address);
bool address_is_any(const struct listen_address *address);
int address_port(const struct listen_address *address);
/* As in a URL, so IPv6 is in brackets. */
void address_host(const struct listen_address *address, char host[ADDRESS_HOST_SIZE]);
