#include "service/service.h"

#include "base/calendar.h"
#include "base/module.h"
#include "base/version.h"
#include "config/changes.h"
#include "http/server.h"
#include "mqtt/mqtt.h"
#include "service/assembly.h"
#include "service/disk_watch.h"
#include "service/supervisor.h"

#include <errno.h>
#include <malloc.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

struct service {
    const char *config_path;
    const struct config *config;
    const struct config *at_start; /* the sockets and the state directory stay as it has them */
    bool activated, exposed;
    struct sign *sign;
    struct http_server *http;
    const struct mqtt_front *mqtt;
    struct mqtt_client *mqtt_client;
    struct status_line *status;
};

void service_apply_process_settings(const struct config *config)
{
    calendar_use_zone(config->server.timezone);
    log_set_level(config->server.log_level);
}

static bool check_token(const struct service *service, const struct config *config,
                        struct problem *problem)
{
    return config->server.token || !service->exposed ||
           problem_set(problem, PROBLEM_MALFORMED,
                       "%s: %s beyond loopback, which needs a token; set token_file in [server]",
                       service->config_path,
                       service->activated ? "the activated socket listens"
                                          : "until it is restarted the daemon listens");
}

static bool load_mqtt(struct service *service, const struct config *config, struct problem *problem)
{
    if (config->mqtt.host && !service->mqtt)
        service->mqtt = module_symbol("mqtt", "mqtt_front", problem);
    return !config->mqtt.host || service->mqtt;
}

static bool start_mqtt(struct service *service, struct problem *problem)
{
    if (!service->config->mqtt.host)
        return true;
    service->mqtt_client = service->mqtt->start(service->sign, problem);
    return service->mqtt_client || problem_prefix(problem, "MQTT");
}

static void stop_mqtt(struct service *service)
{
    if (service->mqtt_client)
        service->mqtt->stop(service->mqtt_client);
    service->mqtt_client = NULL;
}

static bool start(struct service *service, struct problem *problem)
{
    int sockets[SOCKETS_MAX];
    size_t socket_count = 0;
    const struct config *config = service->config = config_load(service->config_path, problem);
    if (!config || !supervisor_take_sockets(sockets, &socket_count, &service->exposed, problem))
        return false;
    service->at_start = config_retain(config);
    service->activated = socket_count > 0;
    for (size_t i = 0; !service->activated && i < config->server.listen_count; i++)
        service->exposed = service->exposed || !address_is_loopback(&config->server.listen[i]);
    service_apply_process_settings(config);
    if (!check_token(service, config, problem) || !load_mqtt(service, config, problem))
        return false;

    service->sign = sign_open(config, problem);
    if (service->sign)
        service->http = http_start(service->sign, sockets, socket_count, problem);
    if (!service->http || !start_mqtt(service, problem))
        return false;
    sign_prune(service->sign);
    service->status = status_line_start(service->sign);

    /* Scripts wait for this line, so no log level hides it. */
    log_set_level(LEVEL_INFO);
    log_info("epaperd " EPAPERD_VERSION " listening on %s", http_url(service->http));
    log_set_level(config->server.log_level);
    sd_notify(0, "READY=1");
    return true;
}

/* Everything that can be checked is, before anything is changed. */
static bool take_up(struct service *service, const struct config *config, struct problem *problem)
{
    if (strcmp(config->server.state_dir, service->at_start->server.state_dir) != 0)
        return problem_set(problem, PROBLEM_CONFLICT, "%s: a new state_dir needs a restart",
                           service->config_path);
    if (!check_token(service, config, problem) || !http_check(config, problem) ||
        !load_mqtt(service, config, problem))
        return false;
    service_apply_process_settings(config);
    if (!sign_reload(service->sign, config, problem)) {
        service_apply_process_settings(service->config);
        return false;
    }
    if (http_reload(service->http, problem))
        return true;

    struct problem undoing;
    service_apply_process_settings(service->config);
    if (!sign_reload(service->sign, service->config, &undoing))
        log_error("cannot return to the old settings: %s", undoing.detail);
    return false;
}

static void reload(struct service *service)
{
    struct problem problem;
    sd_notify(0, "RELOADING=1");
    const struct config *config = config_load(service->config_path, &problem);
    if (config && take_up(service, config, &problem)) {
        sign_prune(service->sign);
        const bool keep_mqtt = service->mqtt_client && config_same_mqtt(service->config, config);
        config_release(service->config);
        service->config = config_retain(config);
        if (!keep_mqtt) {
            stop_mqtt(service);
            if (!start_mqtt(service, &problem))
                log_error("%s", problem.detail);
        }
        const bool needs_restart =
            !service->activated && !config_same_listen(service->at_start, config);
        log_write(needs_restart ? LEVEL_WARNING : LEVEL_INFO, "reloaded %s%s", service->config_path,
                  needs_restart ? "; the change to listen needs a restart" : "");
        status_line_reset(service->status, NULL);
    } else {
        problem_prefix(&problem, "reload failed");
        log_error("%s (the old settings stay)", problem.detail);
        status_line_reset(service->status, problem.detail);
    }
    config_release(config);
    sd_notify(0, "READY=1");
}

static void feed_watchdog(struct service *service)
{
    if (!sign_is_alive(service->sign))
        log_error("a display is stuck; leaving the watchdog to restart the service");
    else if (!http_is_alive(service->http))
        log_error("the HTTP server is stuck; leaving the watchdog to restart the service");
    else
        sd_notify(0, "WATCHDOG=1");
}

/* False when only a new process can go on. */
static bool run_until_stopped(struct service *service, int signals)
{
    const int watchdog_ms = supervisor_watchdog_ms();
    const struct disk_watch watch =
        disk_watch_start(service->sign, service->at_start->server.state_dir);
    for (enum disk_state disk; (disk = disk_watch_look(&watch)) != DISK_OUT_OF_REACH;) {
        const bool looks_first =
            disk == DISK_FAILING && (watchdog_ms < 0 || watchdog_ms > DISK_LOOK_MS);
        struct pollfd wait = {.fd = signals, .events = POLLIN};
        struct signalfd_siginfo caught;
        if (poll(&wait, 1, looks_first ? DISK_LOOK_MS : watchdog_ms) > 0 &&
            read(signals, &caught, sizeof caught) > 0 && caught.ssi_signo != DISK_SIGNAL) {
            if (caught.ssi_signo != SIGHUP)
                return true;
            /* A reload may wait for a refresh, so it starts with a whole period in hand. */
            if (watchdog_ms >= 0)
                feed_watchdog(service);
            reload(service);
        }
        if (watchdog_ms >= 0)
            feed_watchdog(service);
    }
    log_error("%s is writable again, but not through this service's own mounts; exiting, to be "
              "started again",
              watch.directory);
    return false;
}

static void stop(struct service *service)
{
    status_line_stop(service->status);
    if (service->sign)
        sign_stop(service->sign);
    stop_mqtt(service);
    if (service->http)
        http_stop(service->http);
    if (service->sign)
        sign_close(service->sign);
    config_release(service->config);
    config_release(service->at_start);
}

/* Blocked before any thread starts, so that all of them inherit the mask. */
static int catch_signals(void)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGHUP);
    sigaddset(&set, SIGINT);
    sigaddset(&set, SIGTERM);
    sigaddset(&set, DISK_SIGNAL);
    sigprocmask(SIG_BLOCK, &set, NULL);
    return signalfd(-1, &set, SFD_CLOEXEC);
}

int service_run(const char *config_path)
{
#ifdef M_ARENA_MAX
    /* An arena a thread, and a threshold that grows, would keep freed frames resident. */
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, 128 * 1024);
#endif
    const int signals = catch_signals();
    if (signals < 0) {
        log_error("cannot wait for signals: %s", strerror(errno));
        return EXIT_FAILURE;
    }
    struct problem problem;
    struct service service = {.config_path = config_path};
    bool ok = start(&service, &problem);
    if (ok) {
        ok = run_until_stopped(&service, signals);
        sd_notify(0, "STOPPING=1\nSTATUS=stopping once every panel is asleep");
        log_info("stopping once every panel is asleep");
    } else {
        log_error("%s", problem.detail);
        sd_notifyf(0, "STATUS=%.*s", (int)strcspn(problem.detail, "\n"), problem.detail);
    }
    stop(&service);
    close(signals);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
