#include "http/metrics.h"

#include "base/version.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static double faults(const struct display_status *status)
{
    return (double)status->counts.faults;
}

static double queue_depth(const struct display_status *status)
{
    return (double)status->facts.queue_depth;
}

static double picture_age(const struct display_status *status)
{
    const int64_t drawn = status->facts.last_refresh_wall;
    const int64_t seconds = later(status->now_wall - drawn, 0) / SECOND_MS;
    return drawn ? (double)seconds : NAN;
}

static double temperature(const struct display_status *status)
{
    return status->facts.has_temperature ? status->facts.millidegrees / 1000.0 : NAN;
}

static double lifetime_refreshes(const struct display_status *status)
{
    return (double)status->facts.refresh_count;
}

/* One sample a display, left out while it is NAN. */
static const struct {
    double (*read)(const struct display_status *status);
    const char *name, *type, *help;
} display_metrics[] = {
    {faults, "epaperd_faults_total", "counter", "Refreshes that failed at the panel."},
    {queue_depth, "epaperd_queue_depth", "gauge", "Jobs that wait."},
    {picture_age, "epaperd_picture_age_seconds", "gauge", "Time since the last refresh."},
    {temperature, "epaperd_temperature_celsius", "gauge", "Temperature at the panel."},
    {lifetime_refreshes, "epaperd_lifetime_refreshes_total", "counter",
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

static void write_displays(struct buffer *out, const struct statuses *displays)
{
    const struct display_status *all = displays->items;
    write_family(out, "epaperd_display_state", "gauge", "1 for the state that a display is in.");
    for (size_t i = 0; i < displays->count; i++)
        for (enum activity state = 0; state < ACTIVITY_COUNT; state++)
            write_sample(out, "epaperd_display_state",
                         LABELS("display", all[i].facts.name, "state", activity_names[state]),
                         all[i].facts.activity == state);

    write_family(out, "epaperd_problems", "gauge",
                 "Reasons why the glass may not show what was meant.");
    for (size_t i = 0; i < displays->count; i++)
        for (int kind = 0; kind < TROUBLE_COUNT; kind++)
            write_sample(out, "epaperd_problems",
                         LABELS("display", all[i].facts.name, "kind", trouble_names[kind]),
                         (double)all[i].troubles.of[kind].count);

    write_family(out, "epaperd_refreshes_total", "counter", "Refreshes, by what asked for them.");
    for (size_t i = 0; i < displays->count; i++)
        for (int cause = CAUSE_NONE + 1; cause < CAUSE_COUNT; cause++)
            write_sample(out, "epaperd_refreshes_total",
                         LABELS("display", all[i].facts.name, "reason", cause_names[cause]),
                         (double)all[i].counts.refreshes[cause]);

    for (size_t metric = 0; metric < COUNT_OF(display_metrics); metric++) {
        const char *name = display_metrics[metric].name;
        write_family(out, name, display_metrics[metric].type, display_metrics[metric].help);
        for (size_t i = 0; i < displays->count; i++) {
            const double value = display_metrics[metric].read(&all[i]);
            if (!isnan(value))
                write_sample(out, name, LABELS("display", all[i].facts.name), value);
        }
    }
}

static void write_renders(struct buffer *out, const struct render_statistics *renders)
{
    const char *bucket_name = "epaperd_render_duration_seconds_bucket";
    write_family(out, "epaperd_render_duration_seconds", "histogram", "Time that a render took.");
    for (size_t i = 0; i < RENDER_BUCKETS; i++) {
        char bound[32];
        snprintf(bound, sizeof bound, "%.15g", render_bucket_bounds[i]);
        write_sample(out, bucket_name, LABELS("le", bound), (double)renders->buckets[i]);
    }
    write_sample(out, bucket_name, LABELS("le", "+Inf"), (double)renders->count);
    write_sample(out, "epaperd_render_duration_seconds_sum", NULL, renders->seconds);
    write_sample(out, "epaperd_render_duration_seconds_count", NULL, (double)renders->count);
    write_family(out, "epaperd_render_failures_total", "counter",
                 "Renders that failed, bad input included.");
    write_sample(out, "epaperd_render_failures_total", NULL, (double)renders->failures);
}

static void write_sources(struct buffer *out, const struct source_failures *sources)
{
    write_family(out, "epaperd_source_failures_total", "counter",
                 "Times that a dashboard's source could not be fetched or read.");
    for (size_t i = 0; i < sources->count; i++)
        write_sample(
            out, "epaperd_source_failures_total",
            LABELS("dashboard", sources->items[i].dashboard, "source", sources->items[i].source),
            (double)sources->items[i].count);
}

void metrics_write(struct buffer *out, const struct statistics *statistics)
{
    write_family(out, "epaperd_build_info", "gauge", "Always 1; the label gives the version.");
    write_sample(out, "epaperd_build_info", LABELS("version", EPAPERD_VERSION), 1);
    write_displays(out, &statistics->displays);
    write_renders(out, &statistics->renders);
    write_sources(out, &statistics->sources);
}

bool metrics_handle(struct http_call *call)
{
    struct statistics statistics;
    const bool ok = sign_get_statistics(call->sign, &statistics);
    if (ok) {
        metrics_write(&call->reply.body, &statistics);
        reply_add_header(&call->reply, "Content-Type", "text/plain; version=0.0.4; charset=utf-8");
    }
    statistics_free(&statistics);
    return ok || problem_no_memory(&call->problem);
}
