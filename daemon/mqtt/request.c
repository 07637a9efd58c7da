#include "mqtt/request.h"

#include "base/json.h"
#include "mqtt/topics.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

json_t *mqtt_request_filters(const struct mqtt_config *settings)
{
    /* Retained messages arrive in this order: dashboards and assets, data, playlists, jobs. */
    static const char *const depths[] = {"+/+/set", "+/+/+/set", "+/set", "set"};
    json_t *filters = json_array();
    for (size_t i = 0; i < COUNT_OF(depths); i++) {
        for (char **group = settings->groups; group && *group; group++)
            json_array_append_new(filters, json_sprintf("epaperd/group/%s/%s", *group, depths[i]));
        json_array_append_new(filters, json_sprintf("epaperd/%s/+/%s", settings->node, depths[i]));
    }
    return filters;
}

/* Copies one level of a topic, and returns the rest after its slash. */
static const char *take_level(const char *topic, char level[SEGMENT_SIZE])
{
    const size_t length = strcspn(topic, "/");
    text_copy(level, length < SEGMENT_SIZE ? length + 1 : SEGMENT_SIZE, topic);
    return topic + length + (topic[length] == '/');
}

static bool is_member(const struct mqtt_config *settings, const char *group)
{
    for (char **own = settings->groups; own && *own; own++)
        if (strcmp(*own, group) == 0)
            return true;
    return false;
}

bool mqtt_request_address(struct mqtt_request *request, const struct mqtt_config *settings,
                          const char *topic)
{
    *request = (struct mqtt_request){.body = SPOOL_EMPTY};
    char root[SEGMENT_SIZE], node[SEGMENT_SIZE];
    const char *path = take_level(take_level(take_level(topic, root), node), request->target);
    request->to_group = strcmp(node, "group") == 0;
    if (strcmp(root, "epaperd") != 0 || !(request->to_group ? is_member(settings, request->target)
                                                            : strcmp(node, settings->node) == 0))
        return false;

    request->operation = topic_find(path);
    take_level(take_level(path, root), request->name);
    return true;
}

bool mqtt_request_is_action(const struct mqtt_request *request)
{
    return topic_is_command(request->operation) || mqtt_request_has(request, OPERATION_SHOWS);
}

bool mqtt_request_withdraws(const struct mqtt_request *request)
{
    return request->is_empty && request->operation->opposite &&
           request->operation->input != INPUT_NONE;
}

bool mqtt_request_has(const struct mqtt_request *request, enum operation_trait trait)
{
    return request->operation && request->operation->traits & trait;
}

/* A reply must not turn into a request, or pass for a sign's state. */
static bool set_reply_topic(struct mqtt_request *request, const char *topic,
                            struct problem *problem)
{
    static const char *const reserved[] = {"set",    "state", "availability", "info", "screen",
                                           "config", NULL};
    const char *last = topic ? strrchr(topic, '/') : NULL;
    if (!topic || !topic[0] || topic[0] == '$' || strlen(topic) > 400 ||
        mosquitto_pub_topic_check(topic) != MOSQ_ERR_SUCCESS ||
        (last && text_choice(last + 1, reserved) >= 0))
        return problem_set(
            problem, PROBLEM_MALFORMED,
            "the reply topic must be a plain topic of your own: no wildcard, and not "
            "ending in set, state, availability, info, screen or config");
    free(request->reply_to);
    request->reply_to = strdup(topic);
    return true;
}

/* "id" and "reply_to" are about the message; all else is the job's. Takes the value's reference. */
static bool set_parameter(struct mqtt_request *request, const char *name, json_t *value,
                          struct problem *problem)
{
    bool ok = true;
    if (strcmp(name, "id") == 0) {
        json_decref(request->id);
        request->id = json_incref(value);
    } else if (strcmp(name, "reply_to") == 0) {
        ok = set_reply_topic(request, json_string_value(value), problem);
    } else if (!json_is_null(value)) {
        json_object_set(request->parameters, name, value);
    }
    json_decref(value);
    return ok;
}

static bool read_properties(struct mqtt_request *request, const mosquitto_property *properties,
                            struct problem *problem)
{
    char *name = NULL, *value = NULL;
    bool ok = true;
    mosquitto_property_read_binary(properties, MQTT_PROP_CORRELATION_DATA, &request->correlation,
                                   &request->correlation_size, false);
    if (mosquitto_property_read_string(properties, MQTT_PROP_RESPONSE_TOPIC, &value, false)) {
        ok = set_reply_topic(request, value, problem);
        free(value);
    }
    for (bool skip = false; (properties = mosquitto_property_read_string_pair(
                                 properties, MQTT_PROP_USER_PROPERTY, &name, &value, skip));
         skip = true) {
        ok &= set_parameter(request, name ? name : "", json_string(value ? value : ""), problem);
        free(name);
        free(value);
    }
    return ok;
}

/* A JSON object that is no layout, or NULL. An envelope may be long, but not with many values. */
static json_t *find_envelope(const char *payload, size_t size, const struct render_limits *limits)
{
    if (!text_starts_as_json_object(payload, size))
        return NULL;
    int64_t values = 0;
    for (size_t i = 0; i < size; i++)
        values += payload[i] == ',' || payload[i] == '[' || payload[i] == '{';
    struct problem left_to_the_renderer;
    json_t *envelope = values <= limits->layout_bytes / 2
                           ? json_read_text(payload, size, &left_to_the_renderer)
                           : NULL;
    static const char *const layout_keys[] = {"type", "children", "template", NULL};
    const char *key;
    json_t *value;
    json_object_foreach (envelope, key, value) {
        if (text_choice(key, layout_keys) >= 0) {
            json_decref(envelope);
            return NULL;
        }
    }
    return envelope;
}

static bool read_image(struct mqtt_request *request, const json_t *image, struct problem *problem)
{
    static const char prefix[] = "data:;base64,";
    const char *text = json_string_value(image);
    if (!text)
        return problem_set(problem, PROBLEM_MALFORMED, "image must be base64 text or a data URI");
    return (strncmp(text, "data:", strlen("data:")) == 0 ||
            spool_append(&request->body, prefix, strlen(prefix), problem)) &&
           spool_append(&request->body, text, json_string_length(image), problem);
}

static bool open_envelope(struct mqtt_request *request, json_t *envelope, struct problem *problem)
{
    const json_t *layout = json_object_get(envelope, "layout");
    const json_t *image = json_object_get(envelope, "image");
    const char *key;
    json_t *value;
    bool ok = true;
    json_object_foreach (envelope, key, value)
        if (value != layout && value != image)
            ok &= set_parameter(request, key, json_incref(value), problem);
    if (layout && image)
        return problem_set(problem, PROBLEM_MALFORMED, "give only one of layout and image");
    return ok && (!layout || json_write_spool(layout, &request->body, problem)) &&
           (!image || read_image(request, image, problem));
}

bool mqtt_request_read(struct mqtt_request *request, const void *payload, size_t size,
                       const mosquitto_property *properties, const struct render_limits *limits,
                       struct problem *problem)
{
    request->parameters = json_object();
    if (!read_properties(request, properties, problem))
        return false;
    if (!request->operation)
        return topic_refuse(problem);
    if ((int64_t)size > limits->body_bytes)
        return problem_set(problem, PROBLEM_TOO_LARGE,
                           "the payload has %zu bytes, and the limit is %" PRId64
                           " (body_size in [limits])",
                           size, limits->body_bytes);
    request->is_empty = size == 0 && json_object_size(request->parameters) == 0;
    json_t *envelope =
        request->operation->input == INPUT_CONTENT ? find_envelope(payload, size, limits) : NULL;
    const bool ok = envelope ? open_envelope(request, envelope, problem)
                             : spool_append(&request->body, payload, size, problem);
    json_decref(envelope);
    return ok;
}

void mqtt_request_free(struct mqtt_request *request)
{
    json_decref(request->parameters);
    json_decref(request->id);
    spool_close(&request->body);
    free(request->reply_to);
    free(request->correlation);
}
