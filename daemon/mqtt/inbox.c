#include "mqtt/inbox.h"

#include "base/clock.h"
#include "base/digest.h"
#include "base/json.h"
#include "mqtt/perform.h"
#include "mqtt/topics.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SILENCE_MS SECOND_MS
/* Less than the lead of the daily redraw, which a job that waits holds up. */
#define LONGEST_BACKLOG_MS (30 * SECOND_MS)
/* A message that keeps killing the renderer must not block those behind it for ever. */
#define MOST_DEFERRALS 3
#define HASH_SIZE 17

struct delivery {
    const struct mosquitto_message *message;
    struct mqtt_request request;
    char hash[HASH_SIZE];         /* of what it says */
    char receipt[HASH_SIZE + 16]; /* the same with its packet id, which a redelivery keeps */
};

/* A new object of each display's newest job; raises `newest` to the highest. */
static json_t *find_newest_jobs(const struct inbox *inbox, int64_t *newest)
{
    json_t *found = json_object(), *one = json_pack("{s:s}", "limit", "1");
    for (size_t i = 0; i < inbox->config->display_count; i++) {
        const char *name = inbox->config->displays[i].name;
        json_t *list = operation_read(
            "list_jobs", &(struct call){.sign = inbox->sign, .name = name, .parameters = one});
        const int64_t id =
            json_member_integer(json_array_get(json_object_get(list, "jobs"), 0), "id", 0);
        json_object_set_new(found, name, json_integer(id));
        *newest = id > *newest ? id : *newest;
        json_decref(list);
    }
    json_decref(one);
    return found;
}

static void save_ledger(struct inbox *inbox)
{
    struct problem problem;
    if (!ledger_save(&inbox->ledger, &problem))
        log_warning("MQTT: %s", problem.detail);
}

void inbox_open(struct inbox *inbox, bool session_resumed)
{
    struct ledger *ledger = &inbox->ledger;
    /* A new session redelivers nothing, and counts its packet ids from the start again. */
    if (!session_resumed && json_array_size(ledger->recent) > 0) {
        json_array_clear(ledger->recent);
        save_ledger(inbox);
    }
    sign_await_backlog(inbox->sign, session_resumed ? clock_boot_ms() + LONGEST_BACKLOG_MS : 0);
    inbox->backlog_end_boot = NEVER;
    inbox->catching_up = true;
    inbox->replaying = session_resumed;
    inbox->away_from = ledger->last_job;
    json_decref(inbox->newest_jobs);
    int64_t newest = 0;
    inbox->newest_jobs = find_newest_jobs(inbox, &newest);
    inbox->took_jobs_away = newest > inbox->away_from;

    json_t *filters = mqtt_request_filters(&inbox->config->mqtt), *filter;
    size_t i;
    json_array_foreach (ledger->filters, i, filter)
        if (json_is_string(filter) && !ledger_lists(filters, json_string_value(filter)))
            mosquitto_unsubscribe(inbox->connection->mosquitto, NULL, json_string_value(filter));
    json_array_foreach (filters, i, filter)
        connection_subscribe(inbox->connection, json_string_value(filter));
    json_decref(inbox->old_filters);
    inbox->old_filters = ledger->filters;
    ledger->filters = filters;

    if (inbox->deferred)
        connection_publish_json(inbox->connection, json_incref(inbox->deferred), 1, false,
                                "epaperd/%s/%s/result", inbox->config->mqtt.node,
                                json_member_text(inbox->deferred, "display", ""));
    json_decref(inbox->deferred);
    inbox->deferred = NULL;
}

/* From here on, any job is older than any retained message that is yet to come. */
static void note_presence(struct inbox *inbox)
{
    if (!inbox->catching_up || !inbox->took_jobs_away)
        json_decref(find_newest_jobs(inbox, &inbox->ledger.last_job));
}

void inbox_end_backlog(struct inbox *inbox)
{
    inbox->backlog_end_boot = clock_boot_ms();
    sign_await_backlog(inbox->sign, 0);
}

int64_t inbox_tend(struct inbox *inbox)
{
    const struct connection *connection = inbox->connection;
    if (!inbox->catching_up || !connection->accepted || connection->unconfirmed > 0)
        return NEVER;
    /* Some brokers send retained messages beside their queue, and so a little later. */
    const int64_t end_boot = earlier(connection->heard_boot, inbox->backlog_end_boot) + SILENCE_MS;
    if (clock_boot_ms() < end_boot)
        return end_boot;
    inbox_end_backlog(inbox);
    inbox->catching_up = inbox->replaying = false;
    note_presence(inbox);
    save_ledger(inbox);
    return NEVER;
}

void inbox_close(struct inbox *inbox)
{
    inbox_end_backlog(inbox);
    note_presence(inbox);
    save_ledger(inbox);
}

void inbox_free(struct inbox *inbox)
{
    ledger_free(&inbox->ledger);
    json_decref(inbox->newest_jobs);
    json_decref(inbox->old_filters);
    json_decref(inbox->deferred);
}

static void identify(struct delivery *delivery)
{
    const struct mosquitto_message *message = delivery->message;
    const struct mqtt_request *request = &delivery->request;
    char hash[DIGEST_TEXT_SIZE];
    digest_hex(message->payload, (size_t)message->payloadlen, hash);
    json_t *all =
        json_pack("[s, s, O?, O?]", hash, message->topic, request->parameters, request->id);
    char *text = json_dumps(all, JSON_SORT_KEYS);
    digest_hex(text, text ? strlen(text) : 0, hash);
    free(text);
    json_decref(all);
    text_copy(delivery->hash, sizeof delivery->hash, hash);
    snprintf(delivery->receipt, sizeof delivery->receipt, "%s-%d", delivery->hash, message->mid);
}

static bool was_subscribed(const struct inbox *inbox, const char *topic)
{
    bool matches = false;
    for (size_t i = 0; !matches && i < json_array_size(inbox->old_filters); i++)
        mosquitto_topic_matches_sub(json_string_value(json_array_get(inbox->old_filters, i)), topic,
                                    &matches);
    return matches;
}

/* A retained message from before this connection has no known age, so it yields to any doubt. */
static bool is_outdated(const struct inbox *inbox, const struct delivery *delivery,
                        const char *display, struct problem *problem)
{
    if (!inbox->catching_up || !delivery->message->retain ||
        !mqtt_request_is_action(&delivery->request))
        return false;
    const int64_t since = was_subscribed(inbox, delivery->message->topic) ? inbox->away_from : 0;
    const int64_t job = json_member_integer(inbox->newest_jobs, display, 0);
    const bool is_command = topic_is_command(delivery->request.operation);
    if (is_command)
        problem_set(problem, PROBLEM_CONFLICT, "an old retained command is not carried out");
    else if (job > since)
        problem_set(problem, PROBLEM_CONFLICT,
                    "this retained message may be older than job %" PRId64
                    ", so it is not shown; publish it again to show it",
                    job);
    return is_command || job > since;
}

/* Takes the reference to `outcome`. */
static json_t *new_result(const struct inbox *inbox, const struct delivery *delivery,
                          const char *display, bool ok, json_t *outcome)
{
    json_t *result =
        json_pack("{s:b, s:s, s:o, s:o, s:O?}", "ok", ok, "node", inbox->config->mqtt.node,
                  "display", json_text_or_null(display), "topic",
                  json_text_or_null(delivery->message->topic), "id", delivery->request.id);
    json_object_update_new(result, outcome);
    return result;
}

static void publish_result(struct inbox *inbox, const struct mqtt_request *request, json_t *result)
{
    char *text = json_dumps(result, JSON_COMPACT);
    mosquitto_property *properties = NULL;
    if (request->correlation)
        mosquitto_property_add_binary(&properties, MQTT_PROP_CORRELATION_DATA, request->correlation,
                                      request->correlation_size);
    char topic[3 * SEGMENT_SIZE];
    snprintf(topic, sizeof topic, "epaperd/%s/%s/result", inbox->config->mqtt.node,
             json_member_text(result, "display", ""));
    const bool twice = request->reply_to && strcmp(request->reply_to, topic) != 0;
    for (int i = 0; text && i <= twice; i++)
        mosquitto_publish_v5(inbox->connection->mosquitto, NULL, i ? request->reply_to : topic,
                             (int)strlen(text), text, 1, false, properties);
    mosquitto_property_free_all(&properties);
    free(text);
}

/* The display at that place among those a request is for, or NULL after the last. */
static const char *addressee(const struct inbox *inbox, const struct mqtt_request *request,
                             size_t index)
{
    if (!request->to_group)
        return index == 0 ? request->target : NULL;
    return index < inbox->config->display_count ? inbox->config->displays[index].name : NULL;
}

/* Whether the message should stay with the broker, for when the sign can store it. */
static bool should_defer(struct inbox *inbox, const struct mqtt_request *request,
                         const struct problem *problem)
{
    const bool no_room = problem->status == PROBLEM_DISK_FULL;
    if (no_room && !mqtt_request_has(request, OPERATION_QUOTA))
        return true;
    return (no_room || problem->status == PROBLEM_UNAVAILABLE) &&
           inbox->deferrals++ < MOST_DEFERRALS;
}

static void defer(struct inbox *inbox, const struct delivery *delivery, const char *display,
                  const struct problem *problem)
{
    struct problem why = *problem;
    problem_prefix(&why, "a message is left with the broker");
    json_decref(inbox->deferred);
    inbox->deferred =
        new_result(inbox, delivery, display, false,
                   json_pack("{s:b, s:o}", "deferred", true, "problem", problem_to_json(problem)));
    connection_abandon(inbox->connection, why.detail);
}

/* A new array of results, or NULL once the message has been deferred. */
static json_t *carry_out(struct inbox *inbox, const struct delivery *delivery,
                         const struct problem *unreadable, bool *accepted)
{
    const struct mqtt_request *request = &delivery->request;
    /* A crash before the ledger is saved leaves `handled`, and so this key, the same. */
    char key[64];
    snprintf(key, sizeof key, "mqtt-%" PRId64 "-%s", inbox->ledger.handled, delivery->hash);
    json_t *results = json_array();
    const char *display;
    *accepted = true;
    for (size_t i = 0; (display = addressee(inbox, request, i)); i++) {
        struct problem problem = unreadable ? *unreadable : (struct problem){0};
        json_t *outcome = unreadable || is_outdated(inbox, delivery, display, &problem)
                              ? NULL
                              : mqtt_request_perform(inbox->sign, display, request, key, &problem);
        if (!outcome && delivery->message->qos > 0 && should_defer(inbox, request, &problem)) {
            defer(inbox, delivery, display, &problem);
            json_decref(results);
            return NULL;
        }
        if (!outcome)
            log_warning("MQTT: %s: %s", delivery->message->topic, problem.detail);
        *accepted &= outcome != NULL;
        json_array_append_new(results, new_result(inbox, delivery, display, outcome != NULL,
                                                  outcome ? outcome
                                                          : json_pack("{s:o}", "problem",
                                                                      problem_to_json(&problem))));
    }
    return results;
}

/* On most topics, such a message asks for nothing. */
static bool deletes_retained(const struct mosquitto_message *message)
{
    return message->retain && message->payloadlen == 0;
}

static bool is_known_retained(const struct inbox *inbox, const struct delivery *delivery)
{
    return delivery->message->retain && !deletes_retained(delivery->message) &&
           strcmp(json_member_text(inbox->ledger.retained, delivery->message->topic, ""),
                  delivery->hash) == 0;
}

static void take_in(struct inbox *inbox, const struct delivery *delivery,
                    const struct problem *unreadable)
{
    const struct mosquitto_message *message = delivery->message;
    bool accepted;
    json_t *results = carry_out(inbox, delivery, unreadable, &accepted);
    if (!results)
        return;
    const bool worth_noting = !mqtt_request_has(&delivery->request, OPERATION_FREQUENT) ||
                              (message->retain && !is_known_retained(inbox, delivery));
    struct problem problem;
    if (worth_noting)
        note_presence(inbox);
    if (worth_noting &&
        !ledger_note(&inbox->ledger, message->topic, delivery->receipt, accepted,
                     message->retain ? delivery->hash : NULL, &problem) &&
        message->qos > 0) {
        defer(inbox, delivery, addressee(inbox, &delivery->request, 0), &problem);
    } else {
        inbox->deferrals = 0;
        for (size_t i = 0; i < json_array_size(results); i++)
            publish_result(inbox, &delivery->request, json_array_get(results, i));
    }
    json_decref(results);
}

/* Its first results may have been lost along with the acknowledgement. */
static void repeat_results(struct inbox *inbox, const struct delivery *delivery, bool accepted)
{
    const char *display;
    for (size_t i = 0; (display = addressee(inbox, &delivery->request, i)); i++) {
        json_t *result =
            new_result(inbox, delivery, display, accepted, json_pack("{s:b}", "duplicate", true));
        publish_result(inbox, &delivery->request, result);
        json_decref(result);
    }
}

void inbox_receive(struct inbox *inbox, const struct mosquitto_message *message,
                   const mosquitto_property *properties)
{
    struct delivery delivery = {.message = message};
    if (!mqtt_request_address(&delivery.request, &inbox->config->mqtt, message->topic))
        return;
    const struct config *current = sign_config(inbox->sign);
    struct problem problem;
    const bool readable =
        mqtt_request_read(&delivery.request, message->payload, (size_t)message->payloadlen,
                          properties, &current->limits.render, &problem);
    config_release(current);
    identify(&delivery);

    bool accepted;
    if (deletes_retained(message) && !mqtt_request_withdraws(&delivery.request)) {
        json_object_del(inbox->ledger.retained, message->topic);
    } else if (inbox->replaying && message->qos > 0 &&
               ledger_has_receipt(&inbox->ledger, delivery.receipt, &accepted)) {
        repeat_results(inbox, &delivery, accepted);
    } else if (!inbox->catching_up || !is_known_retained(inbox, &delivery)) {
        inbox->replaying &= mqtt_request_has(&delivery.request, OPERATION_FREQUENT);
        take_in(inbox, &delivery, readable ? NULL : &problem);
    }
    mqtt_request_free(&delivery.request);
}
