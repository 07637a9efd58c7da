#include "mqtt/fleet/survey.h"

#include "base/clock.h"
#include "base/json.h"
#include "mqtt/ledger.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define OPEN_TIMEOUT_MS (20 * SECOND_MS)
/* A broker does not say when it has sent the last retained message. */
#define SILENCE_MS 400
/* Replies wait at the broker this long while the command reconnects. */
#define SESSION_MS (5 * MINUTE_MS)

static void on_connected(void *context, bool session_resumed)
{
    (void)session_resumed;
    struct survey *survey = context;
    static const char *const filters[] = {"epaperd/+/info", "epaperd/+/availability",
                                          "epaperd/+/+/state", "epaperd/+/+/job"};
    /* At QoS 0, because a broker drops QoS 1 messages once about a thousand are waiting. */
    for (size_t i = 0; i < COUNT_OF(filters) - !survey->order->wait_until_shown; i++)
        survey->connection.unconfirmed +=
            mosquitto_subscribe(survey->connection.mosquitto, NULL, filters[i], 0) == 0;
    char replies[64];
    snprintf(replies, sizeof replies, "epaperd/reply/%s/result", survey->id);
    if (survey->order->payload)
        connection_subscribe(&survey->connection, replies);
    survey->failures = 0;
}

static void on_subscribed(void *context)
{
    struct survey *survey = context;
    survey->ready = true;
    survey->learnt_boot = clock_boot_ms();
}

static json_t *node_named(struct survey *survey, const char *name)
{
    if (!json_object_get(survey->nodes, name))
        json_object_set_new(survey->nodes, name,
                            json_pack("{s:{}, s:{}, s:{}}", "states", "results", "endings"));
    return json_object_get(survey->nodes, name);
}

static void note_result(struct survey *survey, json_t *result)
{
    json_t *results =
        json_object_get(node_named(survey, json_member_text(result, "node", "")), "results");
    const char *display = json_member_text(result, "display", "");
    if (!json_object_get(results, display) || !json_object_get(result, "duplicate"))
        json_object_set(results, display, result);
}

static void on_received(void *context, const struct mosquitto_message *message,
                        const mosquitto_property *properties)
{
    (void)properties;
    struct survey *survey = context;
    char topic[512], *rest = topic, *levels[4];
    text_copy(topic, sizeof topic, message->topic);
    for (size_t i = 0; i < COUNT_OF(levels); i++)
        levels[i] = strsep(&rest, "/");
    if (!levels[2] || !message->payload)
        return;
    if (message->retain)
        survey->learnt_boot = clock_boot_ms();

    json_t *value = json_loadb(message->payload, (size_t)message->payloadlen, 0, NULL);
    const char *kind = levels[3] ? levels[3] : levels[2];
    if (strcmp(kind, "result") == 0) {
        note_result(survey, value);
    } else if (strcmp(kind, "availability") == 0) {
        json_object_set_new(node_named(survey, levels[1]), "online",
                            json_boolean(strcmp(message->payload, "online") == 0));
    } else if (strcmp(kind, "info") == 0) {
        json_object_set(node_named(survey, levels[1]), "groups", json_object_get(value, "groups"));
        json_object_set(node_named(survey, levels[1]), "displays",
                        json_object_get(value, "displays"));
    } else if (strcmp(kind, "state") == 0) {
        json_object_set(json_object_get(node_named(survey, levels[1]), "states"), levels[2], value);
    } else if (strcmp(json_member_text(value, "key", ""), survey->id) == 0 &&
               json_member_text(value, "finished_at", NULL)) {
        json_object_set(json_object_get(node_named(survey, levels[1]), "endings"), levels[2],
                        json_object_get(value, "state"));
    }
    json_decref(value);
}

bool survey_open(struct survey *survey, const struct fleet_order *order)
{
    static const struct connection_handlers handlers = {on_connected, on_subscribed, on_received};
    *survey = (struct survey){.order = order, .nodes = json_object()};
    snprintf(survey->id, sizeof survey->id, "fleet-%08x%08x", arc4random(), arc4random());
    const struct connection_terms terms = {survey->id, order->payload ? SESSION_MS : 0, 0, NULL};
    struct connection *connection = &survey->connection;
    struct problem problem;
    if (!connection_init(connection, order->broker, &terms, &handlers, survey, &problem)) {
        fprintf(stderr, "epaperd: %s\n", problem.detail);
        return false;
    }

    const int64_t deadline = clock_boot_ms() + OPEN_TIMEOUT_MS;
    bool open = connection_open(connection);
    for (int64_t until = deadline; open && clock_boot_ms() < until;) {
        open = connection_turn(connection, -1, until);
        until = survey->ready ? survey->learnt_boot + SILENCE_MS : deadline;
    }
    if (!open || !survey->ready)
        fprintf(stderr, "epaperd: no connection to the broker at %s:%d: %s\n", order->broker->host,
                order->broker->port, open ? "it does not answer" : connection->trouble);
    return open && survey->ready;
}

void survey_turn(struct survey *survey, int64_t until_boot)
{
    struct connection *connection = &survey->connection;
    if (connection->open) {
        connection_turn(connection, -1, until_boot);
        return;
    }
    survey->ready = false;
    /* Sooner than the signs, so as to be there for their replies. */
    usleep((useconds_t)(connection_backoff_ms(survey->failures++ > 0) * 1000 / 4));
    connection_open(connection);
}

void survey_close(struct survey *survey)
{
    connection_close(&survey->connection);
    connection_free(&survey->connection);
    json_decref(survey->nodes);
}

static int by_text(const void *a, const void *b)
{
    return strverscmp(*(const char *const *)a, *(const char *const *)b);
}

/* Its displays are those it announced, and any other that has answered. */
static void add_rows(json_t *rows, const char *name, const json_t *node, const char *group)
{
    json_t *displays = json_object(), *value;
    const json_t *results = json_object_get(node, "results");
    const char *display;
    size_t i;
    if (!group || ledger_lists(json_object_get(node, "groups"), group))
        json_array_foreach (json_object_get(node, "displays"), i, value)
            json_object_set(displays, json_string_value(value), value);
    json_object_update(displays, (json_t *)results);
    json_object_foreach (displays, display, value)
        json_array_append_new(
            rows, json_pack("{s:s, s:s, s:b, s:O?, s:O?, s:O?, s:O?}", "node", name, "display",
                            display, "online", json_is_true(json_object_get(node, "online")),
                            "groups", json_object_get(node, "groups"), "status",
                            json_object_get(json_object_get(node, "states"), display), "result",
                            json_object_get(results, display), "ending",
                            json_object_get(json_object_get(node, "endings"), display)));
    json_decref(displays);
}

json_t *survey_rows(const struct survey *survey)
{
    const char **names = calloc(json_object_size(survey->nodes) + 1, sizeof *names), *name;
    json_t *rows = json_array(), *node;
    size_t count = 0;
    if (!names)
        return rows;
    json_object_foreach (survey->nodes, name, node)
        names[count++] = name;
    qsort(names, count, sizeof *names, by_text);
    for (size_t i = 0; i < count; i++)
        add_rows(rows, names[i], json_object_get(survey->nodes, names[i]), survey->order->group);
    free(names);
    return rows;
}

void survey_print(const char *text, int width)
{
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        const bool high_control = at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0;
        at += high_control;
        putchar(high_control || *at < ' ' || *at == 0x7f ? '?' : *at);
        width -= high_control || (*at & 0xc0) != 0x80;
    }
    printf("%*s", width > 0 ? width : 0, "");
}
