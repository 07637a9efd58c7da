#include "http/loop.h"

#include "base/clock.h"
#include "http/dispatch.h"
#include "http/engine.h"
#include "http/stages.h"

#include <signal.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>

/* How long a stopping server lets its last replies drain. */
#define FAREWELL_MS SECOND_MS
#define EVENTS_A_TURN 64

static void attend_to_news(struct http_server *server)
{
    eventfd_t count;
    eventfd_read(server->wake_fd, &count);
    dispatch_collect(server);
    for (struct connection *each = LIST_FIRST(&server->connections); each;
         each = LIST_NEXT(each, link))
        if (each->request)
            stages_review(each->request);
}

/* Acts on the deadlines that have passed. */
static void attend_to_deadlines(struct http_server *server)
{
    if (server->now >= server->accept_again_at)
        connections_listen(server, true);
    if (server->now < server->next_deadline)
        return;
    server->next_deadline = NEVER;
    for (struct connection *each = LIST_FIRST(&server->connections); each;
         each = LIST_NEXT(each, link)) {
        if (each->deadline > server->now) {
            connection_set_deadline(each, each->deadline);
            continue;
        }
        each->deadline = NEVER;
        if (each->request)
            stages_expire(each->request);
        else
            connection_drop(each);
    }
}

static void attend_to_socket(struct connection *connection, uint32_t events)
{
    if (connection_take_events(connection, events))
        stages_peer_closed(connection->request);
}

/* Sleeps until `due` at most, does what is ready, and returns when to turn again. */
static int64_t turn(struct http_server *server, int64_t due)
{
    struct epoll_event events[EVENTS_A_TURN];
    const int64_t left = due == NEVER ? 0 : earlier(due - clock_boot_ms(), DAY_MS);
    pthread_mutex_unlock(&server->lock);
    atomic_store(&server->busy_since, 0);
    const int count = epoll_wait(server->poll_fd, events, EVENTS_A_TURN,
                                 due == NEVER ? -1 : (int)(left > 0 ? left : 0));
    const int64_t now = clock_boot_ms();
    atomic_store(&server->busy_since, (unsigned)(now / SECOND_MS) + 1);
    pthread_mutex_lock(&server->lock);
    server->now = now;

    bool has_news = false, has_callers = false;
    for (int i = 0; i < count; i++) {
        void *source = events[i].data.ptr;
        if (source == &server->wake_fd)
            has_news = true;
        else if (source == &server->listeners)
            has_callers = true;
        else if (source != &server->engines)
            attend_to_socket(source, events[i].events);
    }
    if (has_news)
        attend_to_news(server);
    if (has_callers)
        connections_accept(server, LIST_FIRST(&server->engines)->daemon);
    attend_to_deadlines(server);
    engines_run(server);
    connections_rest_handshakes(server);
    return earlier(engines_due(server), earlier(server->next_deadline, server->accept_again_at));
}

static bool any_request(const struct http_server *server, enum stage first, enum stage last)
{
    for (const struct connection *each = LIST_FIRST(&server->connections); each;
         each = LIST_NEXT(each, link))
        if (each->request && each->request->stage >= first && each->request->stage <= last)
            return true;
    return false;
}

static void wind_down(struct http_server *server)
{
    connections_listen(server, false);
    listeners_close(&server->listeners);
    attend_to_news(server);
    int64_t due = turn(server, 0);
    /* A job that is being stored must still be acknowledged. */
    while (any_request(server, STAGE_WORKING, STAGE_WORKING))
        due = turn(server, due);
    const int64_t give_up_at = server->now + FAREWELL_MS;
    while (server->now < give_up_at && any_request(server, STAGE_NEW, STAGE_STREAMING))
        due = turn(server, earlier(due, give_up_at));
    for (struct connection *each = LIST_FIRST(&server->connections); each;
         each = LIST_NEXT(each, link))
        connection_resume(each);
}

void *loop_run(void *context)
{
    struct http_server *server = context;
    /* The library uses sendfile, which has no way to ask for no signal. */
    sigset_t broken_pipe;
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &broken_pipe, NULL);

    pthread_mutex_lock(&server->lock);
    for (int64_t due = NEVER; !server->stopping;)
        due = turn(server, due);
    wind_down(server);
    pthread_mutex_unlock(&server->lock);
    return NULL;
}
