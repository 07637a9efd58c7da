#include "http/engine.h"

#include "http/connection.h"
#include "http/stages.h"

#include <gnutls/gnutls.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>

#define SILENCE_SECONDS 60
#define TLS_PRIORITIES "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"

static gnutls_datum_t datum_of(char *text)
{
    return (gnutls_datum_t){(unsigned char *)text, text ? (unsigned)strlen(text) : 0};
}

bool engine_check(const struct server_config *settings, struct problem *problem)
{
    if (!settings->tls_certificate && !settings->tls_key)
        return true;
    if (!MHD_is_feature_supported(MHD_FEATURE_TLS))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "this libmicrohttpd was built without TLS; use a reverse proxy");
    gnutls_certificate_credentials_t credentials;
    if (gnutls_certificate_allocate_credentials(&credentials) < 0)
        return problem_no_memory(problem);
    const gnutls_datum_t certificate = datum_of(settings->tls_certificate);
    const gnutls_datum_t key = datum_of(settings->tls_key);
    const int result =
        gnutls_certificate_set_x509_key_mem(credentials, &certificate, &key, GNUTLS_X509_FMT_PEM);
    gnutls_certificate_free_credentials(credentials);
    return result >= 0 ||
           problem_set(problem, PROBLEM_UNUSABLE,
                       "cannot use the TLS certificate and key: %s Give a PEM certificate and the "
                       "unencrypted PEM key that belongs to it",
                       gnutls_strerror(result));
}

/* Routes and parameters decode their own parts. */
static size_t leave_encoded(void *context, struct MHD_Connection *connection, char *text)
{
    (void)context;
    (void)connection;
    return strlen(text);
}

static struct MHD_Daemon *start_daemon(struct http_server *server,
                                       const struct server_config *settings)
{
    const bool tls = settings->tls_certificate != NULL;
    const struct MHD_OptionItem tls_options[] = {
        {tls ? MHD_OPTION_HTTPS_MEM_CERT : MHD_OPTION_END, 0, settings->tls_certificate},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, settings->tls_key},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, (void *)TLS_PRIORITIES},
        {MHD_OPTION_END, 0, NULL},
    };
    const unsigned flags = MHD_USE_EPOLL | MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME |
                           (tls ? MHD_USE_TLS : 0);
    // clang-format off
    return MHD_start_daemon(flags, 0, NULL, NULL, stages_handle, server,
                            MHD_OPTION_NOTIFY_CONNECTION, connection_notify, server,
                            MHD_OPTION_NOTIFY_COMPLETED, stages_completed, server,
                            MHD_OPTION_UNESCAPE_CALLBACK, leave_encoded, NULL,
                            MHD_OPTION_CONNECTION_LIMIT, (unsigned)INT_MAX,
                            MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)SILENCE_SECONDS,
                            MHD_OPTION_SIGPIPE_HANDLED_BY_APP, 1,
                            MHD_OPTION_ARRAY, tls_options,
                            MHD_OPTION_END);
    // clang-format on
}

static int poll_fd_of(const struct engine *engine)
{
    return MHD_get_daemon_info(engine->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
}

static void engine_free(struct http_server *server, struct engine *engine)
{
    if (engine->daemon) {
        epoll_ctl(server->poll_fd, EPOLL_CTL_DEL, poll_fd_of(engine), NULL);
        MHD_stop_daemon(engine->daemon);
    }
    config_release(engine->config);
    free(engine);
}

static bool same_or_absent(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

bool engines_configure(struct http_server *server, const struct config *config,
                       struct problem *problem)
{
    const struct server_config *settings = &config->server;
    const struct engine *first = LIST_FIRST(&server->engines);
    if (first && same_or_absent(first->config->server.tls_key, settings->tls_key) &&
        same_or_absent(first->config->server.tls_certificate, settings->tls_certificate))
        return true;
    if (!engine_check(settings, problem))
        return false;

    struct engine *engine = calloc(1, sizeof *engine);
    if (!engine)
        return problem_no_memory(problem);
    engine->config = config_retain(config);
    engine->daemon = start_daemon(server, settings);
    struct epoll_event event = {.events = EPOLLIN, .data.ptr = &server->engines};
    if (!engine->daemon ||
        epoll_ctl(server->poll_fd, EPOLL_CTL_ADD, poll_fd_of(engine), &event) != 0) {
        engine_free(server, engine);
        return problem_set(problem, PROBLEM_INTERNAL,
                           "libmicrohttpd %s did not start; check the limits on memory and "
                           "descriptors",
                           MHD_get_version());
    }
    LIST_INSERT_HEAD(&server->engines, engine, link);
    return true;
}

static bool has_connections(const struct engine *engine)
{
    return MHD_get_daemon_info(engine->daemon, MHD_DAEMON_INFO_CURRENT_CONNECTIONS)
               ->num_connections > 0;
}

void engines_run(struct http_server *server)
{
    const struct engine *first = LIST_FIRST(&server->engines);
    for (struct engine *engine = LIST_FIRST(&server->engines), *next; engine; engine = next) {
        next = LIST_NEXT(engine, link);
        MHD_run(engine->daemon);
        if (engine != first && !has_connections(engine)) {
            LIST_REMOVE(engine, link);
            engine_free(server, engine);
        }
    }
}

int64_t engines_due(const struct http_server *server)
{
    int64_t due = NEVER;
    MHD_UNSIGNED_LONG_LONG ms;
    for (const struct engine *engine = LIST_FIRST(&server->engines); engine;
         engine = LIST_NEXT(engine, link))
        if (MHD_get_timeout(engine->daemon, &ms) && server->now + (int64_t)ms < due)
            due = server->now + (int64_t)ms;
    return due;
}

void engines_stop(struct http_server *server)
{
    for (struct engine *engine = LIST_FIRST(&server->engines), *next; engine; engine = next) {
        next = LIST_NEXT(engine, link);
        engine_free(server, engine);
    }
    LIST_INIT(&server->engines);
}
