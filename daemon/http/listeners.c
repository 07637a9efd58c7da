#include "http/listeners.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void describe(const struct listen_address *address, char text[ADDRESS_TEXT_SIZE])
{
    char host[ADDRESS_HOST_SIZE];
    address_host(address, host);
    if (host[0])
        snprintf(text, ADDRESS_TEXT_SIZE, "%s:%d", host, address_port(address));
    else
        snprintf(text, ADDRESS_TEXT_SIZE, "localhost"); /* a Unix socket */
}

static bool refuse_address(const struct listen_address *address, int error, struct problem *problem)
{
    const char *cure = "change listen in [server]";
    if (error == EADDRINUSE)
        cure = "stop the program that has it (is epaperd running already?), or change listen in "
               "[server]";
    else if (error == EACCES)
        cure = "use a port from 1024 up, or socket activation";
    char text[ADDRESS_TEXT_SIZE];
    describe(address, text);
    return problem_set(problem, PROBLEM_INTERNAL, "cannot listen on %s: %s; %s", text,
                       strerror(error), cure);
}

static bool bind_all(struct listeners *listeners, const struct server_config *settings,
                     struct problem *problem)
{
    /* [::] takes IPv4 as well, unless that has an entry of its own. */
    int lists_four = 0;
    for (size_t i = 0; i < settings->listen_count; i++)
        lists_four |= settings->listen[i].address.ss_family == AF_INET;

    for (size_t i = 0; i < settings->listen_count; i++) {
        const struct listen_address *address = &settings->listen[i];
        const int family = address->address.ss_family;
        const int fd = socket(family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
        if (fd < 0 && errno == EAFNOSUPPORT && family == AF_INET6 && lists_four) {
            log_warning("IPv6 is turned off on this machine; serving IPv4 only");
            continue;
        }
        if (fd < 0)
            return refuse_address(address, errno, problem);
        listeners->fds[listeners->count++] = fd;
        if (setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
            (family == AF_INET6 &&
             setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &lists_four, sizeof lists_four) != 0) ||
            bind(fd, (const struct sockaddr *)&address->address, address->length) != 0 ||
            listen(fd, SOMAXCONN) != 0)
            return refuse_address(address, errno, problem);
    }
    return true;
}

static bool adopt_all(struct listeners *listeners, const int *sockets, size_t count,
                      struct problem *problem)
{
    bool ok = count <= LISTENERS_MAX;
    for (size_t i = 0; i < count; i++) {
        int listens = 0;
        socklen_t length = sizeof listens;
        ok = ok && getsockopt(sockets[i], SOL_SOCKET, SO_ACCEPTCONN, &listens, &length) == 0 &&
             listens && fcntl(sockets[i], F_SETFL, O_NONBLOCK) == 0 &&
             fcntl(sockets[i], F_SETFD, FD_CLOEXEC) == 0;
        if (ok)
            listeners->fds[listeners->count++] = sockets[i];
        else
            close(sockets[i]);
    }
    return ok || problem_set(problem, PROBLEM_INTERNAL,
                             "cannot use the sockets that were passed in; give the socket unit at "
                             "most %d ListenStream= lines, and Accept=no",
                             LISTENERS_MAX);
}

bool listeners_open(struct listeners *listeners, const int *sockets, size_t socket_count,
                    const struct server_config *settings, struct problem *problem)
{
    listeners->count = 0;
    const bool ok = socket_count > 0 ? adopt_all(listeners, sockets, socket_count, problem)
                                     : bind_all(listeners, settings, problem);
    if (!ok)
        listeners_close(listeners);
    return ok;
}

void listeners_describe(const struct listeners *listeners, size_t index,
                        char text[ADDRESS_TEXT_SIZE])
{
    struct listen_address address = {.length = sizeof address.address};
    getsockname(listeners->fds[index], (struct sockaddr *)&address.address, &address.length);
    describe(&address, text);
}

void listeners_close(struct listeners *listeners)
{
    while (listeners->count > 0)
        close(listeners->fds[--listeners->count]);
}
