/* Clients' connections: how many there may be, and how long each may take. */
#pragma once

#include "http/state.h"

#include <microhttpd.h>

struct connection {
    struct http_server *server;
    struct MHD_Connection *handle;
    int fd;
    struct listen_address peer;
    struct request *request; /* NULL between requests */
    int64_t idle_since;      /* NEVER while it is being served */
    int64_t deadline;
    bool excess; /* beyond the limit: it gets a 503 */
    bool suspended, passed;
    bool shaking_hands; /* its TLS handshake is not complete */
    bool peer_closed;   /* the client will send no more */
    bool dropped;
    LIST_ENTRY(connection) link;
};

/* Fits the configured limit to the descriptors that the process may open. */
void connections_set_limit(struct http_server *server);
/* Adds the listening sockets to the loop's set, or takes them out. */
bool connections_listen(struct http_server *server, bool on);
/* Hands newcomers to this instance of the library. */
void connections_accept(struct http_server *server, struct MHD_Daemon *daemon);

/*
 * The library, in 0.9.75 and 1.0 alike, spins while a TLS handshake waits for the client. This
 * suspends such connections until there is more to read. Call it between the library's runs.
 */
void connections_rest_handshakes(struct http_server *server);

/* The library's MHD_NotifyConnectionCallback. */
void connection_notify(void *server, struct MHD_Connection *handle, void **context,
                       enum MHD_ConnectionNotificationCode code);
struct connection *connection_of(struct MHD_Connection *handle);
void connection_set_deadline(struct connection *connection, int64_t deadline);
/* Gives it a while to send a request, during which a newcomer may take its place. */
void connection_set_idle(struct connection *connection);
/*
 * True on every second call. A callback that means to suspend first returns once with nothing
 * done. Otherwise the library resumes with the read or write that it did last, and takes a client
 * that has closed its sending half for one that has left.
 */
bool connection_may_suspend(struct connection *connection);
/* From one of the library's callbacks for this connection, or between its runs. */
void connection_suspend(struct connection *connection);
/* Harmless when it is not suspended. */
void connection_resume(struct connection *connection);
/* Shuts the socket; the library then closes the connection. */
void connection_drop(struct connection *connection);
/* Takes what epoll reports of its socket. True if the client closed while it was being served. */
bool connection_take_events(struct connection *connection, uint32_t events);
/* Whether it may be served: it is within the limit, or a place has come free since. */
bool connection_claim_place(struct connection *connection);
