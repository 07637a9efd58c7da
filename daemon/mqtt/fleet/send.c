/* `epaperd fleet send` */
#include "mqtt/fleet/survey.h"

#include "base/clock.h"
#include "base/json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PROGRESS_MS 200
/* How long a sign has to be offline before it is no longer waited for. */
#define OFFLINE_PATIENCE_MS (3 * SECOND_MS)

struct verdict {
    const char *word;
    const char *detail;
    bool took_it, final;
};

static struct verdict judge(const json_t *row, bool wait_until_shown)
{
    const json_t *result = json_object_get(row, "result"), *job = json_object_get(result, "job");
    const json_t *status = json_object_get(row, "status");
    if (!json_is_object(result))
        return json_is_true(json_object_get(row, "online"))
                   ? (struct verdict){"no answer", "", false, false}
                   : (struct verdict){"offline", "the broker keeps it for when the sign is back",
                                      false, false};
    if (!json_is_true(json_object_get(result, "ok")))
        return (struct verdict){"refused",
                                json_member_text(json_object_get(result, "problem"), "detail", ""),
                                false, true};

    /* News of a job is not retained, but the state tells of one that is on the glass. */
    const char *ending = json_member_text(row, "ending", NULL);
    if (json_member_text(job, "finished_at", NULL))
        ending = json_member_text(job, "state", NULL);
    if (json_member_integer(json_object_get(status, "showing"), "job", 0) ==
        json_member_integer(job, "id", -1))
        ending = "shown";
    const char *warning = json_string_value(json_array_get(json_object_get(job, "warnings"), 0));
    if (ending)
        return (struct verdict){ending, warning ? warning : "",
                                !wait_until_shown || strcmp(ending, "shown") == 0, true};
    return (struct verdict){"queued", json_member_text(status, "error", warning ? warning : ""),
                            !wait_until_shown, !wait_until_shown};
}

static bool publish(struct survey *survey)
{
    const struct fleet_order *order = survey->order;
    char topic[128], replies[64];
    snprintf(topic, sizeof topic, "epaperd/group/%s/set", order->group);
    snprintf(replies, sizeof replies, "epaperd/reply/%s/result", survey->id);
    mosquitto_property *properties = NULL;
    /* The key makes it harmless if the message is sent again after a lost connection. */
    int code = mosquitto_property_add_string(&properties, MQTT_PROP_RESPONSE_TOPIC, replies);
    code |=
        mosquitto_property_add_string_pair(&properties, MQTT_PROP_USER_PROPERTY, "key", survey->id);
    const char *name;
    json_t *value;
    json_object_foreach ((json_t *)order->parameters, name, value)
        code |= mosquitto_property_add_string_pair(&properties, MQTT_PROP_USER_PROPERTY, name,
                                                   json_string_value(value));
    if (code == MOSQ_ERR_SUCCESS)
        code = mosquitto_publish_v5(survey->connection.mosquitto, NULL, topic,
                                    (int)order->payload->size, order->payload->data, 1,
                                    order->retain, properties);
    mosquitto_property_free_all(&properties);
    if (code != MOSQ_ERR_SUCCESS)
        fprintf(stderr, "epaperd: cannot publish to %s: %s\n", topic, mosquitto_strerror(code));
    return code == MOSQ_ERR_SUCCESS;
}

/* Shows the progress, and says whether anyone is left to wait for. */
static bool take_stock(const struct survey *survey, const json_t *absent, bool patient)
{
    json_t *rows = survey_rows(survey), *row;
    size_t i, done = 0, awaited = 0;
    json_array_foreach (rows, i, row) {
        const bool final = judge(row, survey->order->wait_until_shown).final;
        /* One that drops out meanwhile, as when the broker restarts, is expected back. */
        const bool away = json_object_get(absent, json_member_text(row, "node", "")) &&
                          !json_is_true(json_object_get(row, "online"));
        done += final;
        awaited += !final && (patient || !away);
    }
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "\r%zu of %zu displays done\033[K", done, json_array_size(rows));
    json_decref(rows);
    return awaited > 0;
}

static void await_results(struct survey *survey, const json_t *absent)
{
    const int64_t start = clock_boot_ms(), deadline = start + survey->order->timeout_ms;
    while (clock_boot_ms() < deadline &&
           take_stock(survey, absent, clock_boot_ms() < start + OFFLINE_PATIENCE_MS))
        for (const int64_t next = clock_boot_ms() + PROGRESS_MS; clock_boot_ms() < next;)
            survey_turn(survey, next);
    if (isatty(STDERR_FILENO))
        fputs("\r\033[K", stderr);
}

static bool report(const struct survey *survey)
{
    json_t *rows = survey_rows(survey), *row;
    size_t i, took_it = 0;
    json_array_foreach (rows, i, row) {
        const struct verdict verdict = judge(row, survey->order->wait_until_shown);
        took_it += verdict.took_it;
        json_object_set_new(row, "outcome", json_string(verdict.word));
        if (!survey->order->as_json) {
            char name[2 * NAME_MAX_LENGTH + 8];
            snprintf(name, sizeof name, "%.64s/%.64s ", json_member_text(row, "node", ""),
                     json_member_text(row, "display", ""));
            survey_print(name, 28);
            survey_print(verdict.word, verdict.detail[0] ? 12 : 0);
            survey_print(verdict.detail, 0);
            putchar('\n');
        }
        json_object_del(row, "ending");
    }
    const size_t count = json_array_size(rows);
    if (survey->order->as_json)
        json_dumpf(rows, stdout, JSON_INDENT(2));
    else
        printf("%zu of %zu displays %s it.", took_it, count,
               survey->order->wait_until_shown ? "show" : "took");
    putchar('\n');
    json_decref(rows);
    return took_it == count;
}

int fleet_send(const struct fleet_order *order)
{
    struct survey survey;
    bool ok = survey_open(&survey, order);
    json_t *rows = survey_rows(&survey), *absent = json_object(), *row;
    size_t i;
    json_array_foreach (rows, i, row)
        if (!json_is_true(json_object_get(row, "online")))
            json_object_set_new(absent, json_member_text(row, "node", ""), json_true());
    if (ok && json_array_size(rows) == 0) {
        fprintf(stderr,
                "epaperd: the broker knows no sign in the group \"%s\", so nothing was sent; "
                "see `epaperd fleet list`\n",
                order->group);
        ok = false;
    }
    ok = ok && publish(&survey);
    if (ok) {
        await_results(&survey, absent);
        ok = report(&survey);
    }
    json_decref(absent);
    json_decref(rows);
    survey_close(&survey);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
