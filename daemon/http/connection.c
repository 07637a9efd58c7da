#include "http/connection.h"

#include "base/clock.h"
#include "base/heap.h"

#include <errno.h>
#include <gnutls/gnutls.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/resource.h>

/* For the whole of a request's headers, however steadily they trickle in. */
#define IDLE_MS (30 * SECOND_MS)
#define EXCESS_IDLE_MS (2 * SECOND_MS)
/* Idle for this long, a connection gives way to a newcomer when there is no room. */
#define GIVES_WAY_MS (2 * SECOND_MS)
#define ACCEPT_PAUSE_MS 20
#define ACCEPTS_A_TURN 16
/* Kept for the store, the panels, the worker and fetches. */
#define RESERVED_DESCRIPTORS 32
#define BURST_CONNECTIONS 16

void connections_set_limit(struct http_server *server)
{
    uint64_t limit = (uint64_t)server->config->limits.connections;
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_cur > RESERVED_DESCRIPTORS + 2) {
        /* A connection may need a second descriptor for its body. */
        const uint64_t allowed = (files.rlim_cur - RESERVED_DESCRIPTORS) / 2;
        limit = allowed < limit ? allowed : limit;
    }
    server->connection_limit = (size_t)limit;
}

bool connections_listen(struct http_server *server, bool on)
{
    bool ok = true;
    struct epoll_event event = {.events = EPOLLIN, .data.ptr = &server->listeners};
    for (size_t i = 0; i < server->listeners.count; i++)
        ok &= epoll_ctl(server->poll_fd, on ? EPOLL_CTL_ADD : EPOLL_CTL_DEL,
                        server->listeners.fds[i], &event) == 0;
    server->accept_again_at = NEVER;
    return ok;
}

static bool is_full(const struct http_server *server)
{
    return server->connection_count - server->excess_count >= server->connection_limit;
}

static void mark_excess(struct connection *connection)
{
    connection->server->excess_count += !connection->excess;
    connection->excess = true;
}

static void make_room(struct http_server *server)
{
    struct connection *oldest = NULL;
    for (struct connection *each = LIST_FIRST(&server->connections); each;
         each = LIST_NEXT(each, link))
        if (!each->excess && (!oldest || each->idle_since < oldest->idle_since))
            oldest = each;
    if (oldest && oldest->idle_since <= server->now - GIVES_WAY_MS)
        connection_drop(oldest);
}

/* False when newcomers must stay in the kernel's queue for now. */
static bool accept_from(struct http_server *server, int listener, struct MHD_Daemon *daemon)
{
    for (int i = 0; i < ACCEPTS_A_TURN; i++) {
        if (is_full(server) && server->excess_count > server->connection_limit / 8 + 4)
            return false;
        struct sockaddr_storage peer;
        socklen_t length = sizeof peer;
        const int fd =
            accept4(listener, (struct sockaddr *)&peer, &length, SOCK_CLOEXEC | SOCK_NONBLOCK);
        if (fd < 0)
            return errno == EAGAIN || errno == ECONNABORTED || errno == EINTR;
        /* The library closes the socket if this fails. */
        MHD_add_connection(daemon, fd, (struct sockaddr *)&peer, length);
    }
    return true;
}

void connections_accept(struct http_server *server, struct MHD_Daemon *daemon)
{
    bool has_room = true;
    for (size_t i = 0; i < server->listeners.count && has_room; i++)
        has_room = accept_from(server, server->listeners.fds[i], daemon);
    if (!has_room) {
        connections_listen(server, false);
        server->accept_again_at = server->now + ACCEPT_PAUSE_MS;
    }
}

/* The library does not watch a suspended connection, so it would miss a client's leaving. */
static bool watch(struct connection *connection, int operation, uint32_t more)
{
    struct epoll_event event = {.events = EPOLLRDHUP | EPOLLONESHOT | more, .data.ptr = connection};
    return epoll_ctl(connection->server->poll_fd, operation, connection->fd, &event) == 0;
}

static gnutls_session_t session_of(const struct connection *connection)
{
    const union MHD_ConnectionInfo *info =
        MHD_get_connection_info(connection->handle, MHD_CONNECTION_INFO_GNUTLS_SESSION);
    return info ? info->tls_session : NULL;
}

void connections_rest_handshakes(struct http_server *server)
{
    for (struct connection *each = LIST_FIRST(&server->connections);
         each && server->handshake_count > 0; each = LIST_NEXT(each, link)) {
        if (!each->shaking_hands || each->suspended || each->dropped || each->peer_closed)
            continue;
        /* A session has no description until its handshake is complete. */
        char *description = gnutls_session_get_desc(session_of(each));
        if (description) {
            gnutls_free(description);
            each->shaking_hands = false;
            server->handshake_count--;
        } else if (gnutls_record_get_direction(session_of(each)) == 0 &&
                   watch(each, EPOLL_CTL_MOD, EPOLLIN)) {
            connection_suspend(each);
        }
    }
}

static struct connection *connection_open(struct http_server *server, struct MHD_Connection *handle)
{
    const int fd = MHD_get_connection_info(handle, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    struct connection *connection = malloc(sizeof *connection);
    if (connection)
        *connection = (struct connection){.server = server, .handle = handle, .fd = fd};
    if (!connection || !watch(connection, EPOLL_CTL_ADD, 0)) {
        free(connection);
        shutdown(fd, SHUT_RDWR);
        return NULL;
    }
    connection->shaking_hands = session_of(connection) != NULL;
    server->handshake_count += connection->shaking_hands;
    connection->peer.length = sizeof connection->peer.address;
    getpeername(fd, (struct sockaddr *)&connection->peer.address, &connection->peer.length);
    if (is_full(server))
        make_room(server);
    if (is_full(server))
        mark_excess(connection);
    if (++server->connection_count > server->connection_peak)
        server->connection_peak = server->connection_count;
    LIST_INSERT_HEAD(&server->connections, connection, link);
    connection_set_idle(connection);
    return connection;
}

static void connection_close(struct connection *connection)
{
    struct http_server *server = connection->server;
    epoll_ctl(server->poll_fd, EPOLL_CTL_DEL, connection->fd, NULL);
    LIST_REMOVE(connection, link);
    server->excess_count -= connection->excess;
    server->handshake_count -= connection->shaking_hands;
    free(connection);
    if (--server->connection_count == 0)
        server->next_deadline = NEVER;
    if (server->connection_peak >= 2 * server->connection_count + BURST_CONNECTIONS) {
        server->connection_peak = server->connection_count;
        heap_shrink();
    }
}

void connection_notify(void *server, struct MHD_Connection *handle, void **context,
                       enum MHD_ConnectionNotificationCode code)
{
    if (code == MHD_CONNECTION_NOTIFY_STARTED) {
        *context = connection_open(server, handle);
    } else if (*context) {
        connection_close(*context);
        *context = NULL;
    }
}

struct connection *connection_of(struct MHD_Connection *handle)
{
    return MHD_get_connection_info(handle, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

void connection_set_deadline(struct connection *connection, int64_t deadline)
{
    connection->deadline = deadline;
    if (deadline < connection->server->next_deadline)
        connection->server->next_deadline = deadline;
}

void connection_set_idle(struct connection *connection)
{
    const bool is_brief = connection->excess || connection->peer_closed;
    connection->idle_since = connection->server->now;
    connection_set_deadline(connection,
                            connection->idle_since + (is_brief ? EXCESS_IDLE_MS : IDLE_MS));
}

bool connection_may_suspend(struct connection *connection)
{
    connection->passed = !connection->passed;
    return !connection->passed;
}

void connection_suspend(struct connection *connection)
{
    connection->suspended = true;
    MHD_suspend_connection(connection->handle);
}

void connection_resume(struct connection *connection)
{
    if (connection->suspended)
        MHD_resume_connection(connection->handle);
    connection->suspended = false;
}

void connection_drop(struct connection *connection)
{
    /* Its place is free at once. */
    mark_excess(connection);
    connection->dropped = true;
    shutdown(connection->fd, SHUT_RDWR);
    connection_resume(connection);
}

bool connection_claim_place(struct connection *connection)
{
    if (connection->excess && !is_full(connection->server)) {
        connection->excess = false;
        connection->server->excess_count--;
    }
    return !connection->excess;
}

bool connection_take_events(struct connection *connection, uint32_t events)
{
    /* A request that came with the handshake's end is suspended for reasons of its own. */
    if (connection->shaking_hands && !connection->request)
        connection_resume(connection);
    if (events == EPOLLIN) {
        watch(connection, EPOLL_CTL_MOD, 0);
        return false;
    }
    connection->peer_closed = true;
    /* The library misses an end of file that arrives together with the last bytes. */
    if (connection->idle_since != NEVER)
        connection_set_idle(connection);
    return connection->idle_since == NEVER && connection->request;
}
