#include "http/metrics.h"

#include "base/json.h"
#include "base/version.h"
#include "operations/operation.h"

#include <string.h>

static const char *const display_states[] = {"idle", "waiting", "refreshing", "fault", "parked"};

/* One sample a display, left out while the member is null. */
static const struct {
    const char *member, *name, *type, *help;
} display_metrics[] = {
    {"faults", "epaperd_faults_total", "counter", "Refreshes that failed at the panel."},
    {"queue_depth", "epaperd_queue_depth", "gauge", "Jobs that wait."},
    {"picture_age", "epaperd_picture_age_seconds", "gauge", "Time since the last refresh."},
    {"temperature", "epaperd_temperature_celsius", "gauge", "Temperature at the panel."},
    {"refresh_count", "epaperd_lifetime_refreshes_total", "counter",
     "Refreshes of the panel, kept across restarts."},
};

static void write_family(struct buffer *out, const char *name, const char *type, const char *help)
{
    buffer_printf(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

/* `labels` holds names and values in turn, and ends with NULL. */
static void write_sample(struct buffer *out, const char *name, const char *const *labels,
                         double value)
{
    buffer_printf(out, "%s", name);
    for (size_t i = 0; labels && labels[i]; i += 2) {
        buffer_printf(out, "%c%s=\"", i == 0 ? '{' : ',', labels[i]);
        for (const char *c = labels[i + 1]; *c; c++) {
            if (strchr("\\\"\n", *c))
                buffer_append(out, "\\", 1);
            buffer_append(out, *c == '\n' ? "n" : c, 1);
        }
        buffer_printf(out, labels[i + 2] ? "\"" : "\"}");
    }
    buffer_printf(out, " %.15g\n", value);
}

#define LABELS(...) ((const char *const[]){__VA_ARGS__, NULL})

static double number_of(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

static void write_displays(struct buffer *out, const json_t *displays)
{
    size_t index;
    json_t *display;
    write_family(out, "epaperd_display_state", "gauge", "1 for the state that a display is in.");
    json_array_foreach (displays, index, display)
        for (size_t i = 0; i < COUNT_OF(display_states); i++)
            write_sample(out, "epaperd_display_state",
                         LABELS("display", json_member_text(display, "name", ""), "state",
                                display_states[i]),
                         strcmp(json_member_text(display, "state", ""), display_states[i]) == 0);

    write_family(out, "epaperd_refreshes_total", "counter", "Refreshes, by what asked for them.");
    json_array_foreach (displays, index, display) {
        const char *reason;
        json_t *count, *counts = json_object_get(display, "refreshes");
        json_object_foreach (counts, reason, count)
            write_sample(out, "epaperd_refreshes_total",
                         LABELS("display", json_member_text(display, "name", ""), "reason", reason),
                         json_number_value(count));
    }

    for (size_t i = 0; i < COUNT_OF(display_metrics); i++) {
        write_family(out, display_metrics[i].name, display_metrics[i].type,
                     display_metrics[i].help);
        json_array_foreach (displays, index, display)
            if (json_is_number(json_object_get(display, display_metrics[i].member)))
                write_sample(out, display_metrics[i].name,
                             LABELS("display", json_member_text(display, "name", "")),
                             number_of(display, display_metrics[i].member));
    }
}

static void write_renders(struct buffer *out, const json_t *renders)
{
    const char *bucket_name = "epaperd_render_duration_seconds_bucket";
    const json_t *buckets = json_object_get(renders, "buckets");
    write_family(out, "epaperd_render_duration_seconds", "histogram", "Time that a render took.");
    for (size_t i = 0; i < json_array_size(buckets); i++) {
        const json_t *bucket = json_array_get(buckets, i), *bound = json_object_get(bucket, "le");
        char scratch[32];
        if (json_is_number(bound))
            write_sample(out, bucket_name, LABELS("le", json_scalar_text(bound, scratch)),
                         number_of(bucket, "count"));
    }
    write_sample(out, bucket_name, LABELS("le", "+Inf"), number_of(renders, "count"));
    write_sample(out, "epaperd_render_duration_seconds_sum", NULL, number_of(renders, "seconds"));
    write_sample(out, "epaperd_render_duration_seconds_count", NULL, number_of(renders, "count"));
    write_family(out, "epaperd_render_failures_total", "counter",
                 "Renders that failed, bad input included.");
    write_sample(out, "epaperd_render_failures_total", NULL, number_of(renders, "failures"));
}

static void write_sources(struct buffer *out, const json_t *sources)
{
    size_t index;
    json_t *source;
    write_family(out, "epaperd_source_failures_total", "counter",
                 "Times that a dashboard's source could not be fetched or read.");
    json_array_foreach (sources, index, source)
        write_sample(out, "epaperd_source_failures_total",
                     LABELS("dashboard", json_member_text(source, "dashboard", ""), "source",
                            json_member_text(source, "source", "")),
                     number_of(source, "failures"));
}

void metrics_write(struct buffer *out, const json_t *statistics)
{
    write_family(out, "epaperd_build_info", "gauge", "Always 1; the label gives the version.");
    write_sample(out, "epaperd_build_info", LABELS("version", EPAPERD_VERSION), 1);
    write_displays(out, json_object_get(statistics, "displays"));
    write_renders(out, json_object_get(statistics, "renders"));
    write_sources(out, json_object_get(statistics, "sources"));
}

bool metrics_handle(struct http_call *call)
{
    json_t *statistics = operation_read("get_statistics", &(struct call){.sign = call->sign});
    if (!statistics)
        return problem_no_memory(&call->problem);
    metrics_write(&call->reply.body, statistics);
    json_decref(statistics);
    reply_add_header(&call->reply, "Content-Type", "text/plain; version=0.0.4; charset=utf-8");
    return true;
}
