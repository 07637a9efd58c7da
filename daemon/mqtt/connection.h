/*
 * A connection to the broker that its owner drives. libmosquitto answers a QoS 1 message before it
 * hands it over, but here the answer only joins a queue that connection_turn writes afterwards. So
 * the broker hears of a message once its handler has returned, and never after connection_abandon.
 */
#pragma once

#include "config/config.h"

#include <mosquitto.h>
#include <mqtt_protocol.h>

struct connection_handlers {
    void (*connected)(void *context, bool session_resumed);
    void (*subscribed)(void *context); /* may be NULL */
    void (*received)(void *context, const struct mosquitto_message *message,
                     const mosquitto_property *properties);
};

struct connection {
    struct mosquitto *mosquitto;
    const struct mqtt_config *settings;
    const struct connection_handlers *handlers;
    void *context;
    mosquitto_property *properties; /* to connect with */
    bool open, accepted, abandoned;
    bool may_have_more;   /* a packet was handled, and TLS may hold the next where poll is blind */
    int64_t keepalive_ms; /* ours, or the broker's if it names one */
    int unconfirmed;      /* subscriptions that the broker has not answered */
    int64_t heard_boot;   /* when bytes last arrived */
    char trouble[400];    /* why it ended */
    char library_error[200];
    char refusal[200]; /* what the broker denies on a connection that it accepted, or empty */
    int last_needed_id, mark_id; /* of packets */
    char mark[12];               /* tells this connection's own mark from an earlier one's */
};

struct connection_terms {
    const char *client_id;
    int64_t session_expiry_ms;
    int64_t largest_packet; /* 0 for any */
    const char *will_topic; /* gets a retained "offline"; or NULL */
};

/* Connects nothing yet. Call connection_free after a failure too. */
bool connection_init(struct connection *connection, const struct mqtt_config *settings,
                     const struct connection_terms *terms,
                     const struct connection_handlers *handlers, void *context,
                     struct problem *problem);
void connection_free(struct connection *connection);

/* Blocks until the socket is connected or a signal arrives. On failure, see `trouble`. */
bool connection_open(struct connection *connection);
/* Waits until a time, for the socket or for `wake_fd` (or -1), and works. False once it has ended.
 */
bool connection_turn(struct connection *connection, int wake_fd, int64_t until_boot);
/* Ends it with nothing more written, so that the broker sends unanswered messages again. */
void connection_abandon(struct connection *connection, const char *why);
/* Sends what is queued, says goodbye, and waits a moment for that. */
void connection_close(struct connection *connection);

/* At QoS 1, with the retain flag as it was published, and retained messages only if it is new. */
void connection_subscribe(struct connection *connection, const char *filter);
/* Likewise, but it is no refusal if the broker denies it. These come last. */
void connection_try_subscribe(struct connection *connection, const char *filter);
/* Both take a printf format for the topic. The value's reference is taken; NULL sends nothing. */
void connection_publish(struct connection *connection, const void *payload, size_t size, int qos,
                        bool retain, const char *format, ...) __attribute__((format(printf, 6, 7)));
void connection_publish_json(struct connection *connection, json_t *value, int qos, bool retain,
                             const char *format, ...) __attribute__((format(printf, 5, 6)));

/* A retained text at QoS 1. If it is subscribed to, it comes back behind all that was waiting. */
void connection_publish_mark(struct connection *connection, const char *topic, const char *text);
bool connection_is_mark(const struct connection *connection, const mosquitto_property *properties);

/* The pause before another try: doubling, and random so that a fleet does not return in step. */
int64_t connection_backoff_ms(int failures);
