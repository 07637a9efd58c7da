/* Gives a display its stored state, its settings and its playlist. */
#include "display/display.h"

#include "base/digest.h"

#include <stdio.h>
#include <string.h>

/* Beyond the refresh itself: resets, waits, and sending two megabytes at a slow clock. */
#define REFRESH_OVERHEAD_MS (45 * SECOND_MS)

static bool requeue(void *context, const struct job *job, struct problem *problem)
{
    struct display *display = context;
    if (job->state == JOB_REFRESHING)
        display_change_job(display, job->entry.id, JOB_QUEUED,
                           "epaperd was ended during its refresh; it is tried again");
    return queue_add(&display->situation.queue, &job->entry) || problem_no_memory(problem);
}

static void load_record(struct display *display, const struct moment *now)
{
    struct sign *sign = display->sign;
    struct display_record *record = &display->situation.record;
    struct display_notes *notes = &display->notes;
    struct problem problem;
    bool doubtful = store_is_distrusted(sign->store) || display_find_unrecorded(display);
    if (store_load_display(sign->store, display->name, record, notes, &problem)) {
        doubtful |= record->refreshing && now->boot >= record->attempt_boot;
        record_resume(record, sign->boot_id[0] && strcmp(notes->boot_id, sign->boot_id) == 0, now);
    } else {
        *record = record_new(now);
        if (problem.status != PROBLEM_NOT_FOUND) {
            log_error("display %s: %s", display->name, problem.detail);
            doubtful = true;
        }
        /* Whatever is on the glass may have stood for any time. */
        record->full_boot_lost = doubtful;
        record->full_wall_trusted &= !doubtful;
    }
    if (doubtful)
        record_distrust(record, now);
    display->interrupted = doubtful;
    text_copy(notes->boot_id, sizeof notes->boot_id, sign->boot_id);
}

static void forget_content(struct display *display)
{
    kept_frame_free(&display->content);
    display->situation.record.content = 0;
    display->situation.record.intact = false;
    display->notes.showing_kind[0] = '\0';
    display->notes.showing_job = 0;
}

bool display_load(struct display *display, struct problem *problem)
{
    const struct moment now = moment_now();
    struct store *store = display->sign->store;
    policy_drop_composition(&display->situation);
    load_record(display, &now);
    display->record_unsaved = true;

    kept_frame_free(&display->content);
    const uint64_t content = display->situation.record.content;
    if (content && !store_get_frame(store, content, &display->content, problem)) {
        log_error("display %s: its picture is lost: %s", display->name, problem->detail);
        forget_content(display);
    }
    queue_free(&display->situation.queue);
    return store_visit_unfinished_jobs(store, display->name, requeue, display, problem);
}

static bool fail_if_misshapen(void *context, const struct job *job, struct problem *problem)
{
    (void)problem;
    struct display *display = context;
    if (!job->entry.frame || strcmp(job->shape, display->notes.shape) == 0)
        return true;
    char error[NOTE_SIZE];
    snprintf(error, sizeof error,
             "it was rendered for another model (%s), and the display is now %s; send it again",
             job->shape, display->notes.shape);
    queue_remove(&display->situation.queue, job->entry.id);
    display_change_job(display, job->entry.id, JOB_FAILED, error);
    return true;
}

/* A panel that is new to this display may have been refreshed under another name. */
static void inherit_rest(struct display *display)
{
    const int64_t end =
        store_last_other_refresh(display->sign->store, display->name, clock_boot_ms());
    if (end >= 0)
        record_inherit_rest(&display->situation.record, end);
}

/* What was drawn or rendered under other settings may be wrong under these. */
static void reconcile(struct display *display)
{
    struct display_notes *notes = &display->notes;
    const struct display_config *settings = display->settings;
    char shape[SHAPE_SIZE], wiring[DIGEST_TEXT_SIZE];
    viewer_shape(settings, shape, sizeof shape);
    if (strcmp(shape, notes->shape) != 0) {
        forget_content(display);
        display->situation.record.touched = false;
        display->situation.record.hold = (struct hold){0};
        text_copy(notes->shape, sizeof notes->shape, shape);
        display->record_unsaved = true;
    }
    struct problem problem;
    if (!store_visit_unfinished_jobs(display->sign->store, display->name, fail_if_misshapen,
                                     display, &problem))
        log_error("display %s: %s", display->name, problem.detail);

    struct buffer text = {0};
    const struct panel_settings *panel = &settings->panel;
    buffer_printf(&text, "%s %d %d %d %d %s %s", panel->model->id, settings->rotate,
                  !panel->bus->has_wires, panel->mirror, panel->flip, panel->border,
                  panel->wiring.spi_device);
    digest_hex(text.data, text.size, wiring);
    buffer_free(&text);
    if (strncmp(wiring, notes->wiring, sizeof notes->wiring - 1) != 0) {
        if (panel->bus->has_wires)
            inherit_rest(display);
        display->situation.record.intact = false;
        text_copy(notes->wiring, sizeof notes->wiring, wiring);
        display->record_unsaved = true;
    }
}

static struct rules rules_of(const struct display_config *settings)
{
    const struct model *model = settings->panel.model;
    const double speed = !settings->panel.bus->has_wires ? settings->panel.simulator_speed : 1;
    const int typical = model->refresh_typical_ms;
    struct rules rules = {
        .min_interval_ms = settings->min_interval_ms,
        .max_interval_ms = settings->max_interval_ms,
        .typical_refresh_ms = later((int64_t)(typical / speed), 1),
        .longest_refresh_ms =
            (int64_t)((double)(model->refresh_timeout_ms + REFRESH_OVERHEAD_MS) / speed),
        .has_quiet_hours = settings->quiet_from != settings->quiet_until,
        .quiet_hours = window_always(),
        .full_refresh_every = settings->full_refresh_every,
        .clean_every = settings->clean_every,
    };
    rules.quiet_hours.from = settings->quiet_from * 60;
    rules.quiet_hours.until = settings->quiet_until * 60;
    struct frame white;
    if (viewer_frame(settings, &white, &(struct problem){0}))
        rules.white = frame_hash(&white, &settings->palette);
    frame_free(&white);
    return rules;
}

static void replace_panel(struct display *display, const struct config *config,
                          const struct display_config *settings)
{
    if (display->panel)
        wired_panel_free(display->panel);
    display->panel = NULL;
    if (settings) {
        struct panel_settings wired = settings->panel;
        snprintf(wired.glass_file, sizeof wired.glass_file, "%s/%s.glass", config->server.state_dir,
                 display->name);
        display->panel = wired_panel_new(&wired);
        if (!display->panel)
            log_error("display %s: out of memory", display->name);
    }
    display->needs_rest = true;
    display->situation.record.failures = 0;
}

static const struct bus_wiring *real_wiring(const struct display_config *settings)
{
    return settings && settings->panel.bus->has_wires ? &settings->panel.wiring : NULL;
}

bool display_changes_wires(const struct display *display, const struct config *config)
{
    const struct bus_wiring *old = real_wiring(display->settings);
    const struct bus_wiring *next = real_wiring(config_find_display(config, display->name));
    return old && next ? memcmp(old, next, sizeof *old) != 0 : old != next;
}

void display_configure(struct display *display, const struct config *config)
{
    const struct config *old = display->next_config;
    display->next_config = config_retain(config);
    if (old)
        config_release(old);
    if (display->panel_busy)
        return;

    const struct display_config *settings = config_find_display(config, display->name);
    /* Settings start zeroed, padding too, so that they can be compared whole. */
    if (!settings || !display->panel || display->fault[0] ||
        memcmp(&settings->panel, &display->settings->panel, sizeof settings->panel) != 0) // NOLINT
        replace_panel(display, config, settings);
    old = display->config;
    display->config = display->next_config;
    display->next_config = NULL;
    display->settings = settings;
    if (old)
        config_release(old);

    policy_drop_composition(&display->situation);
    if (settings && display->panel) {
        if (settings->override_panel_limits)
            log_warning("display %s: override_panel_limits is set, so the panel's refresh limits "
                        "are not enforced",
                        display->name);
        display->situation.rules = rules_of(settings);
        display->situation.climate = (struct climate){
            .has_sensor = settings->temperature_file || wired_panel_has_sensor(display->panel)};
        display->has_temperature = false;
        display->sensor_warning[0] = '\0';
        display->wants_temperature = display->situation.climate.has_sensor;
        reconcile(display);
        display_publish(display);
    }
    display->enabled = display->panel != NULL;
}

void display_set_playlist(struct display *display, struct playlist *playlist, const char *hash)
{
    struct situation *situation = &display->situation;
    struct display_notes *notes = &display->notes;
    playlist_free(&situation->playlist);
    situation->playlist = *playlist;
    if (strncmp(hash, notes->playlist, sizeof notes->playlist - 1) == 0 &&
        situation->record.rotation.item < playlist->count)
        return;
    text_copy(notes->playlist, sizeof notes->playlist, hash);
    policy_restart_playlist(situation);
    display->playlist_warning[0] = '\0';
    display_watch_sources(display, "", NULL);
    display->record_unsaved = true;
}
