#include "config/address.h"

#include "base/text.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static const struct sockaddr_in *as_v4(const struct listen_address *address)
{
    return address->address.ss_family == AF_INET ? (const void *)&address->address : NULL;
}

static const struct sockaddr_in6 *as_v6(const struct listen_address *address)
{
    return address->address.ss_family == AF_INET6 ? (const void *)&address->address : NULL;
}

static bool fill(struct listen_address *address, const char *host, uint16_t port)
{
    struct sockaddr_in v4 = {.sin_family = AF_INET, .sin_port = htons(port)};
    struct sockaddr_in6 v6 = {.sin6_family = AF_INET6, .sin6_port = htons(port)};
    memset(address, 0, sizeof *address);
    if (inet_pton(AF_INET, host, &v4.sin_addr) == 1)
        memcpy(&address->address, &v4, address->length = sizeof v4);
    else if (inet_pton(AF_INET6, host, &v6.sin6_addr) == 1)
        memcpy(&address->address, &v6, address->length = sizeof v6);
    return address->length > 0;
}

bool address_parse_listen(const char *text, struct listen_address *address)
{
    char copy[ADDRESS_HOST_SIZE], *host = copy;
    int64_t port = DEFAULT_PORT;
    if (!text_copy(copy, sizeof copy, text))
        return false;
    if (text_to_integer(copy, 0, UINT16_MAX, &port))
        return fill(address, "127.0.0.1", (uint16_t)port);

    char *colon = strchr(copy, ':');
    if (copy[0] == '[') {
        char *end = strchr(++host, ']');
        if (!end || (end[1] && end[1] != ':'))
            return false;
        *end = '\0';
        colon = end[1] ? end + 1 : NULL;
    } else if (colon != strrchr(copy, ':')) {
        /* Without brackets the last group could be a port, so only what is plain is taken. */
        return (strcmp(copy, "::") == 0 || strcmp(copy, "::1") == 0) &&
               fill(address, copy, DEFAULT_PORT);
    }
    if (colon) {
        *colon = '\0';
        if (!text_to_integer(colon + 1, 0, UINT16_MAX, &port))
            return false;
    }
    if (strcasecmp(host, "localhost") == 0)
        return fill(address, "127.0.0.1", (uint16_t)port);
    return fill(address, !host[0] || strcmp(host, "*") == 0 ? "0.0.0.0" : host, (uint16_t)port);
}

bool address_is_loopback(const struct listen_address *address)
{
    const struct sockaddr_in *v4 = as_v4(address);
    const struct sockaddr_in6 *v6 = as_v6(address);
    if (v4)
        return ntohl(v4->sin_addr.s_addr) >> 24 == 127;
    if (v6)
        return IN6_IS_ADDR_LOOPBACK(&v6->sin6_addr) ||
               (IN6_IS_ADDR_V4MAPPED(&v6->sin6_addr) && v6->sin6_addr.s6_addr[12] == 127);
    return address->address.ss_family == AF_UNIX;
}

bool address_is_any(const struct listen_address *address)
{
    const struct sockaddr_in *v4 = as_v4(address);
    const struct sockaddr_in6 *v6 = as_v6(address);
    return v4 ? v4->sin_addr.s_addr == 0 : v6 && IN6_IS_ADDR_UNSPECIFIED(&v6->sin6_addr);
}

int address_port(const struct listen_address *address)
{
    const struct sockaddr_in *v4 = as_v4(address);
    const struct sockaddr_in6 *v6 = as_v6(address);
    return ntohs(v4 ? v4->sin_port : v6 ? v6->sin6_port : 0);
}

void address_host(const struct listen_address *address, char host[ADDRESS_HOST_SIZE])
{
    const struct sockaddr_in *v4 = as_v4(address);
    const struct sockaddr_in6 *v6 = as_v6(address);
    char digits[INET6_ADDRSTRLEN] = "";
    if (v4)
        inet_ntop(AF_INET, &v4->sin_addr, digits, sizeof digits);
    else if (v6)
        inet_ntop(AF_INET6, &v6->sin6_addr, digits, sizeof digits);
    snprintf(host, ADDRESS_HOST_SIZE, v6 ? "[%s]" : "%s", digits);
}
