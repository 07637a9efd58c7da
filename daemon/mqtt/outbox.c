#include "mqtt/outbox.h"

#include "base/json.h"
#include "base/version.h"
#include "mqtt/discovery.h"
#include "operations/describe.h"
#include "operations/operation.h"

#include <string.h>
#include <sys/eventfd.h>

/* While the broker is away, older news of jobs gives way; the state is always said afresh. */
#define MOST_JOB_NEWS 64

void outbox_listen(void *context, const struct event *event)
{
    struct outbox *outbox = context;
    pthread_mutex_lock(&outbox->lock);
    if (event->type == EVENT_DISPLAY) {
        json_object_set_new(outbox->changed, event->status->facts.name, json_true());
    } else if (event->type == EVENT_JOB) {
        json_array_append_new(outbox->jobs, describe_job(event->job));
        if (json_array_size(outbox->jobs) > MOST_JOB_NEWS)
            json_array_remove(outbox->jobs, 0);
    } else if (event->type == EVENT_DASHBOARD) {
        outbox->library_changed = true;
    }
    pthread_mutex_unlock(&outbox->lock);
    eventfd_write(outbox->wake_fd, 1);
}

void outbox_repeat(struct outbox *outbox)
{
    pthread_mutex_lock(&outbox->lock);
    for (size_t i = 0; i < outbox->config->display_count; i++)
        json_object_set_new(outbox->changed, outbox->config->displays[i].name, json_true());
    outbox->library_changed = true;
    pthread_mutex_unlock(&outbox->lock);
    json_object_clear(outbox->pictures);
    json_decref(outbox->dashboards);
    outbox->dashboards = NULL;
}

static void withdraw(struct outbox *outbox, const char *display)
{
    const char *node = outbox->config->mqtt.node;
    connection_publish(outbox->connection, NULL, 0, 1, true, "epaperd/%s/%s/state", node, display);
    connection_publish(outbox->connection, NULL, 0, 0, true, "epaperd/%s/%s/screen", node, display);
    if (outbox->config->mqtt.discovery)
        discovery_withdraw(outbox->connection, display);
}

void outbox_open(struct outbox *outbox, struct ledger *ledger)
{
    const struct config *config = outbox->config;
    json_t *displays = json_array(), *groups = json_array(), *old;
    for (size_t i = 0; i < config->display_count; i++)
        json_array_append_new(displays, json_string(config->displays[i].name));
    for (char **group = config->mqtt.groups; group && *group; group++)
        json_array_append_new(groups, json_string(*group));
    size_t i;
    json_array_foreach (ledger->displays, i, old)
        if (json_is_string(old) && !ledger_lists(displays, json_string_value(old)))
            withdraw(outbox, json_string_value(old));
    json_decref(ledger->displays);
    ledger->displays = displays;

    connection_publish_json(outbox->connection,
                            json_pack("{s:s, s:s, s:o, s:O}", "node", config->mqtt.node, "version",
                                      EPAPERD_VERSION, "groups", groups, "displays", displays),
                            1, true, "epaperd/%s/info", config->mqtt.node);
    outbox_repeat(outbox);
}

static void announce_if_changed(struct outbox *outbox)
{
    json_t *list = operation_read("list_dashboards", &(struct call){.sign = outbox->sign});
    json_t *names = json_array(), *entry;
    size_t index;
    json_array_foreach (json_object_get(list, "dashboards"), index, entry)
        json_array_append(names, json_object_get(entry, "name"));
    json_decref(list);
    for (size_t i = 0; i < outbox->config->display_count && !json_equal(names, outbox->dashboards);
         i++)
        discovery_announce(outbox->connection, &outbox->config->displays[i], names);
    json_decref(outbox->dashboards);
    outbox->dashboards = names;
}

static void publish_picture(struct outbox *outbox, const char *display, const json_t *status)
{
    json_t *frame = json_object_get(json_object_get(status, "showing"), "frame");
    const struct call call = {.sign = outbox->sign, .name = display};
    struct result screen = RESULT_EMPTY;
    if (frame && !json_equal(frame, json_object_get(outbox->pictures, display)) &&
        operation_run(operation_find("get_screen"), &call, &screen, &(struct problem){0})) {
        connection_publish(outbox->connection, screen.png.data, screen.png.size, 0, true,
                           "epaperd/%s/%s/screen", outbox->config->mqtt.node, display);
        json_object_set(outbox->pictures, display, frame);
    }
    result_free(&screen);
}

void outbox_flush(struct outbox *outbox)
{
    /* A broker that is not reading gets the newest state later, not every one in between. */
    if (!outbox->connection->accepted || mosquitto_want_write(outbox->connection->mosquitto))
        return;
    pthread_mutex_lock(&outbox->lock);
    json_t *changed = json_copy(outbox->changed), *jobs = json_copy(outbox->jobs), *value;
    const bool library_changed = outbox->library_changed;
    json_object_clear(outbox->changed);
    json_array_clear(outbox->jobs);
    outbox->library_changed = false;
    pthread_mutex_unlock(&outbox->lock);

    const struct mqtt_config *settings = &outbox->config->mqtt;
    const char *display;
    size_t i;
    if (settings->discovery && library_changed)
        announce_if_changed(outbox);
    json_array_foreach (jobs, i, value)
        connection_publish_json(outbox->connection, json_incref(value), 0, false,
                                "epaperd/%s/%s/job", settings->node,
                                json_member_text(value, "display", ""));
    json_object_foreach (changed, display, value) {
        json_t *status =
            operation_read("get_display", &(struct call){.sign = outbox->sign, .name = display});
        if (settings->discovery)
            publish_picture(outbox, display, status);
        connection_publish_json(outbox->connection, status, 0, true, "epaperd/%s/%s/state",
                                settings->node, display);
    }
    json_decref(changed);
    json_decref(jobs);
}

void outbox_free(struct outbox *outbox)
{
    json_decref(outbox->changed);
    json_decref(outbox->jobs);
    json_decref(outbox->pictures);
    json_decref(outbox->dashboards);
}
