/* Reads the flags; the work is in the "mqtt" module. */
#include "commands/fleet.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/file.h"
#include "base/module.h"
#include "commands/flags.h"
#include "mqtt/fleet.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* MQTT's own limit, less room for the topic and the properties. */
#define LARGEST_FILE ((size_t)255 << 20)

static const char list_usage[] =
    "Usage: epaperd fleet list [options]                    every sign on the broker\n"
    "       epaperd fleet send --group NAME [options] FILE  a picture or layout to a group\n"
    "The broker is that of --host, or else of [mqtt] in the configuration.";
static const char send_usage[] =
    "Usage: epaperd fleet send --group NAME [options] FILE\n"
    "Sends a picture or a layout. The exit status is 0 only if every display took it.";

struct words {
    const char *config, *host, *port, *username, *password_file, *tls;
    const char *ca_file, *certificate_file, *key_file;
    const char *group, *json, *parameters, *timeout, *wait, *retain, *file;
};

static void read_flags(struct words *words, bool sending, int argc, char **argv)
{
    const struct flag flags[] = {
        {"parameters", "QUERY", &words->parameters, "the job's, as in fit=cover&priority=7", 0},
        {"wait", NULL, &words->wait, "until it is on the glass, not just stored", 0},
        {"timeout", "TIME", &words->timeout, "to wait at most: 60s, or 10m with --wait", 0},
        {"retain", NULL, &words->retain, "also for signs that join the group later", 0},
        {"group", "NAME", &words->group, "the signs of this group", 'g'},
        {"json", NULL, &words->json, "print JSON", 0},
        {"config", "FILE", &words->config, "instead of " DEFAULT_CONFIG_FILE, 'c'},
        {"host", "HOST", &words->host, "the broker", 0},
        {"port", "PORT", &words->port, "1883, or 8883 with TLS", 0},
        {"username", "NAME", &words->username, "to sign in with", 0},
        {"password-file", "FILE", &words->password_file, "holds the password", 0},
        {"tls", NULL, &words->tls, "trust the system's certificates", 0},
        {"ca-file", "FILE", &words->ca_file, "trust this authority", 0},
        {"certificate-file", "FILE", &words->certificate_file, "a client certificate", 0},
        {"key-file", "FILE", &words->key_file, "its key", 0},
        {0},
    };
    const size_t only_for_sending = 4;
    words->file = flags_parse(sending ? &(struct usage){send_usage, flags, "FILE"}
                                      : &(struct usage){list_usage, flags + only_for_sending, NULL},
                              argc, argv);
}

/* Lays the flags over the configuration's settings. `password` keeps the text it points to. */
static bool apply_broker_flags(const struct words *words, struct mqtt_config *broker,
                               struct buffer *password, struct problem *problem)
{
    char **const fields[] = {&broker->host, &broker->username, &broker->ca_file,
                             &broker->certificate_file, &broker->key_file};
    const char *const given[] = {words->host, words->username, words->ca_file,
                                 words->certificate_file, words->key_file};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (given[i])
            *fields[i] = (char *)given[i];
    int64_t port = broker->port;
    if (words->port && !text_to_integer(words->port, 1, UINT16_MAX, &port))
        return problem_set(problem, PROBLEM_MALFORMED, "--port takes a number from 1 to 65535");
    broker->tls |= words->tls || words->ca_file || words->certificate_file || port == 8883;
    broker->port = port ? (int)port : broker->tls ? 8883 : 1883;
    if (!broker->host)
        return problem_set(problem, PROBLEM_MALFORMED,
                           "no broker is known: give --host, or a configuration with [mqtt]");
    if (!words->password_file)
        return true;

    const bool ok = file_read_text(words->password_file, 4096, NULL, password, problem);
    broker->password = ok ? text_trim((char *)password->data) : NULL;
    return ok;
}

static bool read_parameters(const char *query, json_t *parameters, struct problem *problem)
{
    char copy[2048], *rest = copy;
    bool ok = text_copy(copy, sizeof copy, query);
    for (char *value; ok && (value = strsep(&rest, "&"));) {
        const char *name = strsep(&value, "=");
        ok = value && strcmp(name, "key") != 0 &&
             json_object_set_new(parameters, name, json_string(value)) == 0;
    }
    return ok || problem_set(problem, PROBLEM_MALFORMED,
                             "--parameters takes NAME=VALUE pairs joined by &, other than key");
}

static bool read_order(const struct words *words, struct fleet_order *order, struct buffer *payload,
                       json_t *parameters, struct problem *problem)
{
    order->group = words->group;
    order->as_json = words->json;
    order->retain = words->retain;
    order->wait_until_shown = words->wait;
    order->timeout_ms = words->wait ? 10 * MINUTE_MS : MINUTE_MS;
    if (words->group && !text_check_name(words->group, "group", problem))
        return false;
    if (!words->file)
        return true;
    order->payload = payload;
    order->parameters = parameters;
    return (words->group ||
            problem_set(problem, PROBLEM_MALFORMED, "say which signs, with --group")) &&
           (!words->timeout ||
            calendar_parse_duration(words->timeout, &order->timeout_ms, problem)) &&
           (!words->parameters || read_parameters(words->parameters, parameters, problem)) &&
           file_read(strcmp(words->file, "-") == 0 ? "/dev/stdin" : words->file, LARGEST_FILE,
                     payload, problem) &&
           (payload->size > 0 ||
            problem_set(problem, PROBLEM_MALFORMED, "%s is empty", words->file));
}

int command_fleet(int argc, char **argv)
{
    /* The action comes first, or after the --config that was given before `fleet`. */
    int at = 1;
    while (at < argc && strcmp(argv[at], "list") != 0 && strcmp(argv[at], "send") != 0)
        at++;
    const bool sending = at < argc && strcmp(argv[at], "send") == 0;
    if (at < argc)
        memmove(argv + at, argv + at + 1, (size_t)(argc-- - at) * sizeof *argv);
    struct words words = {0};
    read_flags(&words, sending, argc, argv);

    struct problem problem;
    const char *path = words.config;
    if (!path && !words.host && access(DEFAULT_CONFIG_FILE, F_OK) == 0)
        path = DEFAULT_CONFIG_FILE;
    const struct config *config = path ? config_load(path, &problem) : NULL;
    if (path && !config)
        return fail_with(&problem);

    struct mqtt_config broker =
        config ? config->mqtt : (struct mqtt_config){.keepalive_ms = MINUTE_MS};
    struct fleet_order order = {.broker = &broker};
    struct buffer password = {0}, payload = {0};
    json_t *parameters = json_object();
    const struct fleet_commands *fleet =
        apply_broker_flags(&words, &broker, &password, &problem) &&
                read_order(&words, &order, &payload, parameters, &problem)
            ? module_symbol("mqtt", "fleet_commands", &problem)
            : NULL;
    const int status = !fleet    ? fail_with(&problem)
                       : sending ? fleet->send(&order)
                                 : fleet->list(&order);
    json_decref(parameters);
    buffer_free(&payload);
    buffer_free(&password);
    if (config)
        config_release(config);
    return status;
}
