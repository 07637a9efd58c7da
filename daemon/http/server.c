#include "http/server.h"

#include "base/clock.h"
#include "base/thread.h"
#include "http/connection.h"
#include "http/engine.h"
#include "http/loop.h"
#include "operations/describe.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define STUCK_SECONDS 60

/* Outside the disk's lane, most threads only wait, for the worker or for a URL. */
static const struct pool_size pool_sizes[POOL_COUNT] = {
    [LANE_DISK] = {4, 1024, 0}, [LANE_RENDER] = {16, 112, 128}, [LANE_FETCH] = {16, 112, 0}};

static void take_change(void *context, const struct event *event)
{
    struct http_server *server = context;
    json_t *value = describe_event(event);
    const bool ends_wait = event->type == EVENT_JOB && job_watches_notify(&server->watches, value);
    if (events_publish(&server->events, event_type_names[event->type], value) || ends_wait)
        eventfd_write(server->wake_fd, 1);
    json_decref(value);
}

static bool refuse_start(int error, struct problem *problem)
{
    return problem_set(problem, PROBLEM_INTERNAL, "cannot start the HTTP server: %s",
                       strerror(error));
}

static bool prepare_loop(struct http_server *server, struct problem *problem)
{
    server->poll_fd = epoll_create1(EPOLL_CLOEXEC);
    server->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    struct epoll_event event = {.events = EPOLLIN, .data.ptr = &server->wake_fd};
    if (server->poll_fd < 0 || server->wake_fd < 0 ||
        epoll_ctl(server->poll_fd, EPOLL_CTL_ADD, server->wake_fd, &event) != 0 ||
        !connections_listen(server, true))
        return refuse_start(errno, problem);
    for (size_t lane = 0; lane < POOL_COUNT; lane++) {
        server->pools[lane] = pool_create(pool_sizes[lane], server->wake_fd);
        if (!server->pools[lane])
            return problem_no_memory(problem);
    }
    return event_hub_listen(sign_events(server->sign), take_change, server) ||
           problem_no_memory(problem);
}

static void describe_url(const struct http_server *server, size_t index, char *url, size_t capacity)
{
    char address[ADDRESS_TEXT_SIZE];
    listeners_describe(&server->listeners, index, address);
    snprintf(url, capacity, "http%s://%s", server->config->server.tls_certificate ? "s" : "",
             address);
}

static void take_up_settings(struct http_server *server)
{
    connections_set_limit(server);
    describe_url(server, 0, server->url, sizeof server->url);
}

static void server_free(struct http_server *server)
{
    event_hub_unlisten(sign_events(server->sign), take_change, server);
    for (size_t lane = 0; lane < POOL_COUNT; lane++)
        pool_free(server->pools[lane]);
    engines_stop(server);
    listeners_close(&server->listeners);
    if (server->wake_fd >= 0)
        close(server->wake_fd);
    if (server->poll_fd >= 0)
        close(server->poll_fd);
    config_release(server->config);
    free(server);
}

static bool start_loop(struct http_server *server, struct problem *problem)
{
    take_up_settings(server);
    for (size_t i = 1; i < server->listeners.count; i++) {
        char url[sizeof server->url];
        describe_url(server, i, url, sizeof url);
        log_info("also serving %s", url);
    }
    return thread_start(&server->thread, "http", loop_run, server, problem);
}

struct http_server *http_start(struct sign *sign, const int *sockets, size_t socket_count,
                               struct problem *problem)
{
    struct http_server *server = malloc(sizeof *server);
    if (!server) {
        problem_no_memory(problem);
        return NULL;
    }
    *server = (struct http_server){
        .sign = sign,
        .poll_fd = -1,
        .wake_fd = -1,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .config = sign_config(sign),
        .next_deadline = NEVER,
        .events = EVENTS_EMPTY,
        .watches = JOB_WATCHES_EMPTY,
    };
    if (listeners_open(&server->listeners, sockets, socket_count, &server->config->server,
                       problem) &&
        prepare_loop(server, problem) && engines_configure(server, server->config, problem) &&
        start_loop(server, problem))
        return server;
    server_free(server);
    return NULL;
}

bool http_check(const struct config *config, struct problem *problem)
{
    return engine_check(&config->server, problem);
}

bool http_reload(struct http_server *server, struct problem *problem)
{
    const struct config *config = sign_config(server->sign);
    pthread_mutex_lock(&server->lock);
    const bool ok = engines_configure(server, config, problem);
    if (ok) {
        config_release(server->config);
        server->config = config_retain(config);
        take_up_settings(server);
    }
    pthread_mutex_unlock(&server->lock);
    config_release(config);
    eventfd_write(server->wake_fd, 1);
    return ok;
}

const char *http_url(const struct http_server *server)
{
    return server->url;
}

bool http_is_alive(struct http_server *server)
{
    const unsigned since = atomic_load(&server->busy_since);
    return since == 0 || clock_boot_ms() / SECOND_MS < (int64_t)since + STUCK_SECONDS;
}

void http_stop(struct http_server *server)
{
    if (!server)
        return;
    pthread_mutex_lock(&server->lock);
    server->stopping = true;
    pthread_mutex_unlock(&server->lock);
    eventfd_write(server->wake_fd, 1);
    pthread_join(server->thread, NULL);
    server_free(server);
}
