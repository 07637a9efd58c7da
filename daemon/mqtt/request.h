/* What a message asks for: its topic, properties and envelope, read into one form. */
#pragma once

#include "base/spool.h"
#include "mqtt/connection.h"
#include "operations/operation.h"

#define SEGMENT_SIZE 128

struct mqtt_request {
    const struct operation *operation; /* the topic's, or NULL if that is unknown */
    bool to_group;
    char target[SEGMENT_SIZE]; /* a display or a group */
    char name[SEGMENT_SIZE];   /* of a dashboard or an asset */
    json_t *parameters;
    struct spool body;
    bool is_empty; /* it has no payload, and no parameter */
    json_t *id;    /* the sender's own, to be echoed; or NULL */
    char *reply_to;
    void *correlation;
    uint16_t correlation_size;
};

/* Starts a request from its topic. False when the topic is not one of this sign's. */
bool mqtt_request_address(struct mqtt_request *request, const struct mqtt_config *settings,
                          const char *topic);
/* Reads the rest. After a failure the request still says where to reply. */
bool mqtt_request_read(struct mqtt_request *request, const void *payload, size_t size,
                       const mosquitto_property *properties, const struct render_limits *limits,
                       struct problem *problem);
void mqtt_request_free(struct mqtt_request *request);
/* Whether carrying it out twice does something twice. */
bool mqtt_request_is_action(const struct mqtt_request *request);
/* Whether it is empty, on a topic whose content that takes back. */
bool mqtt_request_withdraws(const struct mqtt_request *request);
bool mqtt_request_has(const struct mqtt_request *request, enum operation_trait trait);

/* A new array of this sign's topic filters. What others depend on comes first. */
json_t *mqtt_request_filters(const struct mqtt_config *settings);
