/* What a display is doing, what happens next, when and why. */
#include "display/display.h"

#include "base/calendar.h"
#include "base/json.h"
#include "sources/status_json.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A temperature file is read again when someone asks and the reading is older than this. */
#define READING_LIFE_MS (2 * SECOND_MS)

void display_explain(const struct display *display, const struct planned *step, char *text,
                     size_t capacity)
{
    const struct playlist_item *item =
        step->item >= 0 ? &display->situation.playlist.items[step->item] : NULL;
    char limit[TIME_TEXT_SIZE];
    calendar_format_duration(display->situation.rules.max_interval_ms, limit);
    if (step->cause == CAUSE_JOB)
        snprintf(text, capacity, "job %" PRId64 " is shown", step->job);
    else if (item && step->cause == CAUSE_DASHBOARD)
        snprintf(text, capacity, "the dashboard \"%s\" is updated, if it has changed", item->name);
    else if (item)
        snprintf(text, capacity, "the playlist shows the %s \"%s\"",
                 item->is_dashboard ? "dashboard" : "asset", item->name);
    else if (step->cause == CAUSE_MAX_INTERVAL)
        snprintf(text, capacity,
                 "the glass is redrawn, as no picture may stand for %s (max_interval)", limit);
    else
        snprintf(text, capacity, "%s",
                 step->cause == CAUSE_CLEAN  ? "a cleaning pass is drawn"
                 : step->cause == CAUSE_PARK ? "the glass is made white for parking"
                                             : "the picture is put back on the glass");
}

static json_t *describe_showing(const struct display *display)
{
    const struct display_notes *notes = &display->notes;
    const struct display_record *record = &display->situation.record;
    if (record->cover != COVER_NONE) {
        const char *ink = record->cover == COVER_BLACK ? "black" : "white";
        return json_pack("{s:s, s:n, s:n, s:o, s:s}", "kind", ink, "job", "name", "since",
                         json_time_or_null(notes->last_refresh_wall), "frame", ink);
    }
    if (!notes->showing_kind[0])
        return json_null();
    char frame[17];
    snprintf(frame, sizeof frame, "%016" PRIx64, record->content);
    return json_pack("{s:s, s:o, s:o, s:o, s:s}", "kind", notes->showing_kind, "job",
                     notes->showing_job ? json_integer(notes->showing_job) : json_null(), "name",
                     json_text_or_null(notes->showing_name), "since",
                     json_time_or_null(notes->showing_since_wall), "frame", frame);
}

static json_t *collect_warnings(const struct display *display)
{
    json_t *warnings = json_array();
    const char *const notes[] = {display->store_warning, display->sensor_warning,
                                 display->playlist_warning};
    if (display->settings->override_panel_limits)
        json_add_warning(warnings, "override_panel_limits is set, so the panel's refresh limits "
                                   "are not enforced");
    display_warn_of_health(display, warnings);
    for (size_t i = 0; i < COUNT_OF(notes); i++)
        if (notes[i][0])
            json_add_warning(warnings, "%s", notes[i]);
    for (size_t i = 0; i < json_array_size(display->content_warnings); i++)
        json_add_warning(warnings, "%s",
                         json_string_value(json_array_get(display->content_warnings, i)));
    return warnings;
}

static const char *state_of(const struct display *display, const struct decision *decision)
{
    const struct situation *situation = &display->situation;
    if (situation->record.refreshing)
        return "refreshing";
    if (display->fault[0])
        return "fault";
    if (decision->cause != CAUSE_NONE)
        return "waiting";
    if (situation->record.parked)
        return "parked";
    return situation->queue.count > 0 ? "waiting" : "idle";
}

static json_t *describe(const struct display *display, const char *state, enum cause next,
                        const struct moment *now)
{
    const struct display_config *settings = display->settings;
    const struct situation *situation = &display->situation;
    const struct display_record *record = &situation->record;
    int width, height;
    viewer_size(settings, &width, &height);
    json_t *status = json_pack(
        "{s:s, s:s, s:i, s:i, s:o, s:i, s:s, s:s, s:o, s:o, s:o, s:o, s:b, s:I, s:o, s:o, s:o}",
        "name", display->name, "model", settings->panel.model->id, "width", width, "height", height,
        "inks", palette_to_json(&settings->palette), "rotate", settings->rotate, "bus",
        settings->panel.bus->name, "state", state, "error", json_text_or_null(display->fault),
        "warnings", collect_warnings(display), "min_interval",
        json_seconds(settings->min_interval_ms), "max_interval",
        json_seconds(settings->max_interval_ms), "override_panel_limits",
        settings->override_panel_limits, "refresh_count", (json_int_t)record->refresh_count,
        "last_refresh_at", json_time_or_null(display->notes.last_refresh_wall),
        "last_refresh_reason", json_text_or_null(display->notes.last_cause), "next_refresh_cause",
        json_text_or_null(cause_names[next]));

    json_t *refreshing = json_null(), *quiet_hours = json_null();
    if (record->refreshing)
        refreshing =
            json_pack("{s:o, s:o}", "started_at", json_time_or_null(display->started_wall),
                      "expected_seconds", json_seconds(situation->rules.typical_refresh_ms));
    if (situation->rules.has_quiet_hours)
        quiet_hours = json_sprintf("%02d:%02d-%02d:%02d", settings->quiet_from / 60,
                                   settings->quiet_from % 60, settings->quiet_until / 60,
                                   settings->quiet_until % 60);
    json_object_set_new(status, "pinned", json_text_or_null(display->notes.pinned));
    json_object_update_new(
        status, json_pack("{s:o, s:I, s:o, s:b, s:o, s:o?, s:o, s:b}", "refreshing", refreshing,
                          "queue_depth", (json_int_t)situation->queue.count, "showing",
                          describe_showing(display), "parked", record->parked, "temperature",
                          display->has_temperature ? json_real(display->millidegrees / 1000.0)
                                                   : json_null(),
                          "health", json_deep_copy(display->health), "quiet_hours", quiet_hours,
                          "clock_synchronised", now->synchronised));
    return status;
}

static json_t *count(const struct display *display, const json_t *status)
{
    static const char *const shared[] = {"name", "state", "refresh_count", "queue_depth",
                                         "temperature"};
    json_t *refreshes = json_object();
    for (int cause = CAUSE_NONE + 1; cause < CAUSE_COUNT; cause++)
        json_object_set_new(refreshes, cause_names[cause], json_integer(display->refreshes[cause]));
    json_t *counts =
        json_pack("{s:o, s:I}", "refreshes", refreshes, "faults", (json_int_t)display->faults);
    for (size_t i = 0; i < COUNT_OF(shared); i++)
        json_object_set(counts, shared[i], json_object_get(status, shared[i]));
    return counts;
}

static const char *delay_of(const struct display *display, const struct planned *step)
{
    const struct situation *situation = &display->situation;
    if (step->rested && situation->record.failures > 0)
        return "after the fault, the next try is in";
    if (step->rested)
        return "the panel rests for another";
    return step->held ? "the job before it holds the glass for another" : NULL;
}

void display_publish(struct display *display)
{
    const struct situation *situation = &display->situation;
    const struct moment now = moment_now();
    const struct rules *rules = &situation->rules;
    display->plan_count =
        forecast(situation, situation->record.refreshing ? &display->under_way : NULL, &now,
                 now.boot + rules->max_interval_ms + rules->min_interval_ms + HOUR_MS,
                 display->plan, PLAN_SIZE);
    const struct planned *step = display->plan, *end = step + display->plan_count;
    while (step < end && !step->draws)
        step++;

    const struct decision decision = policy_decide(situation, &now);
    char what[NOTE_SIZE / 2] = "nothing is shown while the display is parked", next[NOTE_SIZE];
    if (step < end)
        display_explain(display, step, what, sizeof what);
    const bool weatherbound = situation->climate.out_of_range && decision.cause != CAUSE_NONE;
    const struct model *model = display->settings->panel.model;
    if (situation->climate.out_of_range && step < end)
        snprintf(next, sizeof next,
                 "%s once the temperature, now %.1f °C, is within the panel's range of %d to %d °C",
                 what, display->millidegrees / 1000.0, model->coldest_celsius,
                 model->warmest_celsius);
    else
        text_copy(next, sizeof next, what);
    const int64_t next_boot = step < end && !weatherbound ? step->at_boot : NEVER;
    json_t *fixed = describe(display, state_of(display, &decision),
                             step < end ? step->cause : CAUSE_NONE, &now);
    json_t *statistics = count(display, fixed);

    struct status_view *view = &display->view;
    pthread_mutex_lock(&view->lock);
    const bool changed = !json_equal(fixed, view->fixed) || strcmp(next, view->next) != 0 ||
                         llabs(next_boot - view->next_boot) >= SECOND_MS || view->sources_changed;
    json_decref(view->fixed);
    json_decref(view->statistics);
    view->fixed = fixed;
    view->statistics = statistics;
    view->sources_changed = false;
    view->next_boot = next_boot;
    view->delay = next_boot < NEVER ? delay_of(display, step) : NULL;
    view->drawn_wall = display->notes.last_refresh_wall;
    view->reread_boot = display->settings->temperature_file
                            ? situation->climate.measured_boot + READING_LIFE_MS
                            : NEVER;
    text_copy(view->next, sizeof view->next, next);
    pthread_mutex_unlock(&view->lock);
    if (changed)
        events_announce(&display->sign->events, "display", display_status(display));
}

void display_watch_sources(struct display *display, const char *dashboard,
                           const struct source_set *sources)
{
    struct status_view *view = &display->view;
    pthread_mutex_lock(&view->lock);
    view->sources_changed |= view->sources || sources;
    source_set_release(view->sources);
    view->sources = source_set_retain(sources);
    text_copy(view->dashboard, sizeof view->dashboard, dashboard);
    pthread_mutex_unlock(&view->lock);
}

/* With the view's lock. Readings are taken when they are looked at, so nothing polls. */
static void refresh_reading(struct display *display, int64_t now_boot)
{
    if (now_boot < display->view.reread_boot)
        return;
    display->view.reread_boot = NEVER;
    display->wants_temperature = true;
    display_wake(display);
}

json_t *display_status(struct display *display)
{
    struct status_view *view = &display->view;
    struct moment now = {0};
    clock_both_ms(&now.boot, &now.wall);
    char reason[2 * NOTE_SIZE], left[TIME_TEXT_SIZE], zone[128], dashboard[sizeof view->dashboard];

    pthread_mutex_lock(&view->lock);
    json_t *status = json_deep_copy(view->fixed);
    const struct source_set *set = source_set_retain(view->sources);
    const int64_t next_boot = later(view->next_boot, now.boot);
    calendar_format_duration(earlier(next_boot - now.boot, 3650 * DAY_MS), left);
    if (view->delay && next_boot > now.boot)
        snprintf(reason, sizeof reason, "%s; %s %s", view->next, view->delay, left);
    else
        text_copy(reason, sizeof reason, view->next);
    text_copy(dashboard, sizeof dashboard, view->dashboard);
    refresh_reading(display, now.boot);
    pthread_mutex_unlock(&view->lock);

    calendar_zone_name(zone, sizeof zone);
    json_object_set_new(status, "next_refresh_at",
                        json_time_or_null(next_boot < NEVER ? wall_time_of(&now, next_boot) : 0));
    json_object_set_new(status, "next_refresh_reason", json_text_or_null(reason));
    struct source_statuses sources;
    sources_report(display->sign->sources, dashboard, set, &sources);
    json_object_set_new(status, "sources", source_statuses_to_json(&sources));
    source_statuses_free(&sources);
    json_object_set_new(status, "time", json_time_or_null(now.wall));
    json_object_set_new(status, "timezone", json_text_or_null(zone));
    struct warnings stored = {0};
    store_add_warnings(display->sign->store, &stored);
    for (const char *each = NULL; (each = warnings_next(&stored, each));)
        json_add_warning(json_object_get(status, "warnings"), "%s", each);
    warnings_free(&stored);
    source_set_release(set);
    return status;
}

json_t *display_statistics(struct display *display)
{
    struct status_view *view = &display->view;
    pthread_mutex_lock(&view->lock);
    json_t *statistics = json_deep_copy(view->statistics);
    const int64_t drawn = view->drawn_wall;
    refresh_reading(display, clock_boot_ms());
    pthread_mutex_unlock(&view->lock);
    json_object_set_new(statistics, "picture_age",
                        drawn ? json_integer(later(clock_wall_ms() - drawn, 0) / SECOND_MS)
                              : json_null());
    return statistics;
}
