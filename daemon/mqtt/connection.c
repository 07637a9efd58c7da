#include "mqtt/connection.h"

#include "base/clock.h"

#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#define TOPIC_SIZE 512
#define SYSTEM_CERTIFICATES "/etc/ssl/certs"
#define FIRST_BACKOFF_MS 500
#define LONGEST_BACKOFF_MS (30 * SECOND_MS)

static void note_trouble(struct connection *connection, const char *why)
{
    if (!connection->trouble[0])
        snprintf(connection->trouble, sizeof connection->trouble, "%.180s%s%s", why,
                 connection->library_error[0] ? " " : "", connection->library_error);
}

static const char *describe(int code)
{
    return code >= MQTT_RC_UNSPECIFIED ? mosquitto_reason_string(code) : mosquitto_strerror(code);
}

static void on_connect(struct mosquitto *mosquitto, void *context, int code, int flags,
                       const mosquitto_property *properties)
{
    (void)mosquitto;
    struct connection *connection = context;
    uint16_t seconds = 0;
    mosquitto_property_read_int16(properties, MQTT_PROP_SERVER_KEEP_ALIVE, &seconds, false);
    if (seconds > 0)
        connection->keepalive_ms = seconds * SECOND_MS;
    connection->may_have_more = true;
    connection->accepted = code == MQTT_RC_SUCCESS;
    if (connection->accepted)
        connection->handlers->connected(connection->context, flags & 1);
    else if (code == MQTT_RC_NOT_AUTHORIZED || code == MQTT_RC_BAD_USERNAME_OR_PASSWORD)
        note_trouble(connection, "not authorised; check the username and password");
    else if (code == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION)
        note_trouble(connection, "the broker does not speak MQTT 5");
    else
        note_trouble(connection, mosquitto_reason_string(code));
}

static void on_disconnect(struct mosquitto *mosquitto, void *context, int code,
                          const mosquitto_property *properties)
{
    (void)mosquitto, (void)properties;
    note_trouble(context, code == MQTT_RC_SESSION_TAKEN_OVER
                              ? "another sign connected with the same node; give each its own"
                              : describe(code));
}

static void note_refusal(struct connection *connection, const char *what, int code)
{
    snprintf(connection->refusal, sizeof connection->refusal,
             "the broker refused %s (%s); check its access rules", what,
             mosquitto_reason_string(code));
    log_warning("MQTT: %s", connection->refusal);
}

static void on_subscribe(struct mosquitto *mosquitto, void *context, int id, int count,
                         const int *granted, const mosquitto_property *properties)
{
    (void)mosquitto, (void)properties;
    struct connection *connection = context;
    connection->may_have_more = true;
    if (count > 0 && granted[0] >= MQTT_RC_UNSPECIFIED && id <= connection->last_needed_id)
        note_refusal(connection, "a subscription", granted[0]);
    if (--connection->unconfirmed == 0 && connection->handlers->subscribed)
        connection->handlers->subscribed(connection->context);
}

static void on_message(struct mosquitto *mosquitto, void *context,
                       const struct mosquitto_message *message,
                       const mosquitto_property *properties)
{
    (void)mosquitto;
    struct connection *connection = context;
    connection->may_have_more = true;
    if (!connection->abandoned)
        connection->handlers->received(connection->context, message, properties);
}

static void on_publish(struct mosquitto *mosquitto, void *context, int id, int code,
                       const mosquitto_property *properties)
{
    (void)mosquitto, (void)properties;
    struct connection *connection = context;
    connection->may_have_more = true;
    if (id == connection->mark_id && code >= MQTT_RC_UNSPECIFIED)
        note_refusal(connection, "what the sign publishes", code);
}

/* The library tells why TLS failed only in its log. */
static void on_log(struct mosquitto *mosquitto, void *context, int level, const char *text)
{
    (void)mosquitto;
    struct connection *connection = context;
    if (level == MOSQ_LOG_ERR && !connection->library_error[0])
        text_copy(connection->library_error, sizeof connection->library_error, text);
}

/* Without this, OpenSSL would ask for an encrypted key's password on the terminal. */
static int no_password(char *buffer, int size, int writing, void *context) // NOLINT: its signature
{
    (void)buffer, (void)size, (void)writing, (void)context;
    return 0;
}

static int apply_settings(struct connection *connection, const struct connection_terms *terms)
{
    struct mosquitto *mosquitto = connection->mosquitto;
    const struct mqtt_config *settings = connection->settings;
    mosquitto_int_option(mosquitto, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
    mosquitto_int_option(mosquitto, MOSQ_OPT_TCP_NODELAY, 1);
    /* This is what makes the library queue its answers instead of writing them at once. */
    mosquitto_threaded_set(mosquitto, true);
    mosquitto_connect_v5_callback_set(mosquitto, on_connect);
    mosquitto_disconnect_v5_callback_set(mosquitto, on_disconnect);
    mosquitto_subscribe_v5_callback_set(mosquitto, on_subscribe);
    mosquitto_message_v5_callback_set(mosquitto, on_message);
    mosquitto_publish_v5_callback_set(mosquitto, on_publish);
    mosquitto_log_callback_set(mosquitto, on_log);

    int code =
        mosquitto_property_add_int32(&connection->properties, MQTT_PROP_SESSION_EXPIRY_INTERVAL,
                                     (uint32_t)(terms->session_expiry_ms / SECOND_MS));
    if (!code && terms->largest_packet > 0 && terms->largest_packet <= UINT32_MAX)
        code = mosquitto_property_add_int32(&connection->properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
                                            (uint32_t)terms->largest_packet);
    if (!code && terms->will_topic)
        code = mosquitto_will_set(mosquitto, terms->will_topic, (int)strlen("offline"), "offline",
                                  1, true);
    if (!code && settings->username)
        code = mosquitto_username_pw_set(mosquitto, settings->username, settings->password);
    if (!code && settings->tls)
        code = mosquitto_tls_set(mosquitto, settings->ca_file,
                                 settings->ca_file ? NULL : SYSTEM_CERTIFICATES,
                                 settings->certificate_file, settings->key_file, no_password);
    return code;
}

bool connection_init(struct connection *connection, const struct mqtt_config *settings,
                     const struct connection_terms *terms,
                     const struct connection_handlers *handlers, void *context,
                     struct problem *problem)
{
    mosquitto_lib_init();
    *connection =
        (struct connection){.settings = settings, .handlers = handlers, .context = context};
    connection->mosquitto = mosquitto_new(terms->client_id, false, connection);
    const int code = connection->mosquitto ? apply_settings(connection, terms) : MOSQ_ERR_NOMEM;
    return code == MOSQ_ERR_SUCCESS ||
           problem_set(
               problem, PROBLEM_UNUSABLE,
               "cannot use these settings (%s); check the user name and the certificate files",
               mosquitto_strerror(code));
}

void connection_free(struct connection *connection)
{
    mosquitto_destroy(connection->mosquitto);
    mosquitto_property_free_all(&connection->properties);
    mosquitto_lib_cleanup();
}

bool connection_open(struct connection *connection)
{
    const struct mqtt_config *settings = connection->settings;
    connection->accepted = connection->abandoned = connection->may_have_more = false;
    connection->keepalive_ms = settings->keepalive_ms;
    connection->unconfirmed = 0;
    connection->trouble[0] = connection->library_error[0] = connection->mark[0] =
        connection->refusal[0] = '\0';
    /* This also drops whatever the last connection left unwritten. */
    const int code = mosquitto_connect_bind_v5(
        connection->mosquitto, settings->host, settings->port,
        (int)(settings->keepalive_ms / SECOND_MS), NULL, connection->properties);
    if (code != MOSQ_ERR_SUCCESS)
        note_trouble(connection,
                     code == MOSQ_ERR_EAI ? "the host name is not known" : describe(code));
    connection->heard_boot = clock_boot_ms();
    connection->open = code == MOSQ_ERR_SUCCESS;
    return connection->open;
}

void connection_abandon(struct connection *connection, const char *why)
{
    note_trouble(connection, why);
    connection->abandoned = true;
    shutdown(mosquitto_socket(connection->mosquitto), SHUT_RDWR);
}

static int exchange(struct connection *connection, const struct pollfd *socket)
{
    struct mosquitto *mosquitto = connection->mosquitto;
    int code = MOSQ_ERR_SUCCESS;
    /* A TLS handshake moves on only in a read, whichever way it was waiting. */
    const bool ready = (socket->revents & ~POLLOUT) || (socket->revents && !connection->accepted);
    /* The library stops at any EAGAIN, and its own wake-up pipe, which nobody reads, gives one. */
    if (ready || connection->may_have_more) {
        connection->may_have_more = false;
        code = mosquitto_loop_read(mosquitto, 1);
        if (ready || connection->may_have_more)
            connection->heard_boot = clock_boot_ms();
    }
    if (!code && !connection->abandoned)
        code = mosquitto_loop_misc(mosquitto);
    if (!code && !connection->abandoned && mosquitto_want_write(mosquitto))
        code = mosquitto_loop_write(mosquitto, 1);
    return code;
}

bool connection_turn(struct connection *connection, int wake_fd, int64_t until_boot)
{
    struct mosquitto *mosquitto = connection->mosquitto;
    const int64_t keepalive = connection->keepalive_ms;
    const int64_t left = connection->may_have_more ? 0 : until_boot - clock_boot_ms();
    struct pollfd waits[] = {
        {mosquitto_socket(mosquitto), POLLIN | (mosquitto_want_write(mosquitto) ? POLLOUT : 0), 0},
        {wake_fd, POLLIN, 0}};
    /* The library sends a ping only when it is called, and the broker allows half a period more. */
    if (waits[0].fd >= 0)
        poll(waits, 2, (int)(left < 0 ? 0 : left < keepalive / 3 ? left : keepalive / 3));
    const int code = exchange(connection, &waits[0]);
    if (code != MOSQ_ERR_SUCCESS)
        note_trouble(connection, describe(code));
    else if (!connection->accepted && clock_boot_ms() - connection->heard_boot > keepalive)
        connection_abandon(connection, "the broker does not answer; check the port and tls");
    connection->open = !code && !connection->abandoned && mosquitto_socket(mosquitto) >= 0;
    return connection->open;
}

void connection_close(struct connection *connection)
{
    if (!connection->open || !connection->accepted)
        return;
    mosquitto_disconnect(connection->mosquitto);
    /* Messages that arrive from here on are not read, so they stay with the broker. */
    struct pollfd socket = {mosquitto_socket(connection->mosquitto), POLLOUT, 0};
    while (mosquitto_socket(connection->mosquitto) >= 0 &&
           mosquitto_want_write(connection->mosquitto) && poll(&socket, 1, 2000) > 0 &&
           mosquitto_loop_write(connection->mosquitto, 1) == 0)
        continue;
    connection->open = false;
}

static void subscribe(struct connection *connection, const char *filter, int *id)
{
    const int options = MQTT_SUB_OPT_RETAIN_AS_PUBLISHED | MQTT_SUB_OPT_SEND_RETAIN_NEW;
    if (mosquitto_subscribe_v5(connection->mosquitto, id, filter, 1, options, NULL) == 0)
        connection->unconfirmed++;
}

void connection_subscribe(struct connection *connection, const char *filter)
{
    subscribe(connection, filter, &connection->last_needed_id);
}

void connection_try_subscribe(struct connection *connection, const char *filter)
{
    subscribe(connection, filter, NULL);
}

__attribute__((format(printf, 6, 0))) static void publish(struct connection *connection,
                                                          const void *payload, size_t size, int qos,
                                                          bool retain, const char *format,
                                                          va_list arguments)
{
    char topic[TOPIC_SIZE];
    vsnprintf(topic, sizeof topic, format, arguments);
    const int code =
        mosquitto_publish(connection->mosquitto, NULL, topic, (int)size, payload, qos, retain);
    if (code != MOSQ_ERR_SUCCESS && code != MOSQ_ERR_NO_CONN)
        log_warning("MQTT: cannot publish to %s: %s", topic, mosquitto_strerror(code));
}

void connection_publish(struct connection *connection, const void *payload, size_t size, int qos,
                        bool retain, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    publish(connection, payload, size, qos, retain, format, arguments);
    va_end(arguments);
}

void connection_publish_json(struct connection *connection, json_t *value, int qos, bool retain,
                             const char *format, ...)
{
    char *text = json_dumps(value, JSON_COMPACT | JSON_REAL_PRECISION(15));
    json_decref(value);
    va_list arguments;
    va_start(arguments, format);
    if (text)
        publish(connection, text, strlen(text), qos, retain, format, arguments);
    va_end(arguments);
    free(text);
}

void connection_publish_mark(struct connection *connection, const char *topic, const char *text)
{
    mosquitto_property *properties = NULL;
    snprintf(connection->mark, sizeof connection->mark, "%08x", arc4random());
    mosquitto_property_add_string_pair(&properties, MQTT_PROP_USER_PROPERTY, "connection",
                                       connection->mark);
    mosquitto_publish_v5(connection->mosquitto, &connection->mark_id, topic, (int)strlen(text),
                         text, 1, true, properties);
    mosquitto_property_free_all(&properties);
}

bool connection_is_mark(const struct connection *connection, const mosquitto_property *properties)
{
    char *name = NULL, *value = NULL;
    mosquitto_property_read_string_pair(properties, MQTT_PROP_USER_PROPERTY, &name, &value, false);
    const bool is_mark = value && strcmp(value, connection->mark) == 0;
    free(name);
    free(value);
    return is_mark;
}

int64_t connection_backoff_ms(int failures)
{
    const int64_t doubled = (int64_t)FIRST_BACKOFF_MS << (failures < 10 ? failures : 10);
    const int64_t longest = doubled < LONGEST_BACKOFF_MS ? doubled : LONGEST_BACKOFF_MS;
    return longest / 2 + arc4random_uniform((uint32_t)(longest / 2));
}
