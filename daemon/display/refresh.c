/* Puts a picture on the glass, recording the attempt before it starts and after it ends. */
#include "display/display.h"

#include <inttypes.h>
#include <string.h>

static void set_fault(struct display *display, const char *message)
{
    if (strncmp(display->fault, message, sizeof display->fault - 1) != 0)
        log_error("display %s: %s", display->name, message);
    text_copy(display->fault, sizeof display->fault, message);
    display->faults++;
}

void display_rest(struct display *display)
{
    struct panel_error error = {""};
    display->needs_rest = false;
    display_use_panel(display);
    const bool ok = wired_panel_rest(display->panel, &error);
    display_release_panel(display);

    json_decref(display->health);
    display->health = NULL;
    display->wants_health = ok;
    if (!ok)
        set_fault(display, error.message);
    else if (display->situation.record.intact || !display->situation.record.touched)
        display->fault[0] = '\0';
    /* The reset has only now ended whatever the controller was doing. */
    if (display->interrupted) {
        const struct moment now = moment_now();
        record_distrust(&display->situation.record, &now);
        display->record_unsaved = true;
        display->interrupted = false;
    }
}

/* A new upright frame of a kept picture, or of a cover. `rotate` is how to turn it for the panel.
 */
static bool unpack(const struct display *display, const struct kept_frame *kept, enum cover cover,
                   struct frame *frame, int *rotate, struct problem *problem)
{
    *rotate = display->settings->rotate;
    if (cover == COVER_NONE && kept->hash) {
        /* A picture made before the display was turned on its side keeps its old way up. */
        if (kept->rotate % 180 != *rotate % 180)
            *rotate = kept->rotate;
        return kept_frame_unpack(kept, frame, problem);
    }
    if (!viewer_frame(display->settings, frame, problem))
        return false;
    if (cover == COVER_BLACK)
        memset(frame->pixels, INK_BLACK, (size_t)frame->width * (size_t)frame->height);
    return true;
}

static bool native_frame(const struct display *display, const struct kept_frame *kept,
                         enum cover cover, struct frame *native, struct problem *problem)
{
    const struct model *model = display->settings->panel.model;
    struct frame upright = {0};
    int rotate;
    bool ok = unpack(display, kept, cover, &upright, &rotate, problem) &&
              frame_rotate(&upright, rotate, native, problem);
    frame_free(&upright);
    if (ok && (native->width != model->width || native->height != model->height)) {
        frame_free(native);
        ok = problem_set(problem, PROBLEM_INTERNAL, "the stored picture has the wrong size");
    }
    return ok;
}

bool display_screen(struct display *display, struct frame *frame, struct problem *problem)
{
    const struct display_record *record = &display->situation.record;
    int rotate;
    if (!display->notes.showing_kind[0] && record->cover == COVER_NONE)
        return problem_set(problem, PROBLEM_NOT_FOUND,
                           "the display \"%s\" has shown nothing yet; send it a job",
                           display->name);
    return unpack(display, &display->content, (enum cover)record->cover, frame, &rotate, problem);
}

/* A picture that is to become the content, and where it came from. */
struct newcomer {
    struct rendering rendering;
    const char *kind; /* NULL when the content stays */
    char name[JOB_TEXT_SIZE];
};

static bool note_origin(void *context, const struct job *job, struct problem *problem)
{
    (void)problem;
    struct newcomer *newcomer = context;
    newcomer->kind = strcmp(job->kind, "clear") == 0 ? "white" : "job";
    text_copy(newcomer->name, sizeof newcomer->name, job->label);
    return true;
}

static bool take_newcomer(struct display *display, const struct decision *decision,
                          struct newcomer *newcomer, struct problem *problem)
{
    struct store *store = display->sign->store;
    *newcomer = (struct newcomer){0};
    if (decision->cause == CAUSE_PLAYLIST || decision->cause == CAUSE_DASHBOARD) {
        newcomer->rendering = display->composer.result;
        newcomer->kind = display->composer.item.is_dashboard ? "dashboard" : "asset";
        text_copy(newcomer->name, sizeof newcomer->name, display->composer.item.name);
        display->composer.result = (struct rendering){0};
    }
    return !decision->job.frame ||
           (store_visit_job(store, decision->job.id, note_origin, newcomer, problem) &&
            store_get_frame(store, decision->job.frame, &newcomer->rendering.frame, problem));
}

static void adopt_newcomer(struct display *display, const struct decision *decision,
                           struct newcomer *newcomer)
{
    struct display_notes *notes = &display->notes;
    if (decision->job.id)
        display_change_job(display, decision->job.id, JOB_SHOWN, NULL);
    if (!newcomer->kind) {
        if (!notes->showing_kind[0] && decision->cover == COVER_NONE) {
            text_copy(notes->showing_kind, sizeof notes->showing_kind, "white");
            notes->showing_since_wall = clock_wall_ms();
        }
        return;
    }
    if (display->content.hash != decision->frame || decision->job.id)
        notes->showing_since_wall = clock_wall_ms();
    text_copy(notes->showing_kind, sizeof notes->showing_kind, newcomer->kind);
    text_copy(notes->showing_name, sizeof notes->showing_name, newcomer->name);
    notes->showing_job = decision->job.id;
    kept_frame_free(&display->content);
    display->content = newcomer->rendering.frame;
    newcomer->rendering.frame = (struct kept_frame){0};
    json_decref(display->content_warnings);
    display->content_warnings = warnings_to_json(&newcomer->rendering.warnings);
}

/* A picture that cannot be read will not mend, but a lack of memory or a locked store may. */
static void give_up(struct display *display, const struct decision *decision,
                    const struct problem *problem)
{
    log_error("display %s: %s", display->name, problem->detail);
    if (problem->status == PROBLEM_UNAVAILABLE || !decision->frame) {
        display_use_panel(display);
        alarm_sleep(&display->alarm, clock_boot_ms() + 5 * SECOND_MS);
        display_release_panel(display);
    } else if (decision->job.frame) {
        queue_remove(&display->situation.queue, decision->job.id);
        display_change_job(display, decision->job.id, JOB_FAILED, problem->detail);
    } else {
        kept_frame_free(&display->content);
        display->situation.record.content = 0;
    }
    if (decision->cause != CAUSE_JOB)
        policy_drop_composition(&display->situation);
}

void display_accept(struct display *display, const struct decision *decision)
{
    struct newcomer newcomer;
    struct problem problem;
    if (take_newcomer(display, decision, &newcomer, &problem)) {
        const struct moment now = moment_now();
        policy_accept(&display->situation, decision, &now);
        adopt_newcomer(display, decision, &newcomer);
        /* A dashboard that has not changed costs no write. */
        display->record_unsaved |= decision->cause == CAUSE_JOB;
    } else {
        give_up(display, decision, &problem);
    }
    rendering_free(&newcomer.rendering);
}

static enum outcome drive(struct display *display, const struct decision *decision,
                          struct panel_refresh *refresh, struct panel_error *error)
{
    struct moment now = moment_now();
    policy_begin(&display->situation, decision, &now);
    display->under_way = *decision;
    display->started_wall = now.wall;
    if (decision->job.id)
        display_change_job(display, decision->job.id, JOB_REFRESHING, NULL);
    display->record_unsaved = true;
    display_update(display);

    display_use_panel(display);
    const bool ok = wired_panel_refresh(display->panel, refresh, error);
    now = moment_now();
    display_release_panel(display);

    const enum outcome outcome = !ok                 ? OUTCOME_FAILED
                                 : refresh->was_full ? OUTCOME_FULL
                                                     : OUTCOME_PARTIAL;
    policy_end(&display->situation, decision, outcome, &now);
    display->record_unsaved = true;
    return outcome;
}

static void note_success(struct display *display, const struct decision *decision)
{
    struct display_notes *notes = &display->notes;
    display->fault[0] = '\0';
    display->refreshes[decision->cause]++;
    notes->last_refresh_wall = clock_wall_ms();
    text_copy(notes->last_cause, sizeof notes->last_cause, cause_names[decision->cause]);
    if (decision->job.id)
        log_info("display %s: showed job %" PRId64, display->name, decision->job.id);
    else
        log_write(decision->cause == CAUSE_DASHBOARD || decision->cause == CAUSE_PLAYLIST
                      ? LEVEL_DEBUG
                      : LEVEL_INFO,
                  "display %s: refreshed (%s)", display->name, cause_names[decision->cause]);
}

void display_refresh(struct display *display, const struct decision *decision)
{
    struct newcomer newcomer;
    struct frame next = {0}, previous = {0};
    struct problem problem;
    struct panel_error error = {""};
    if (!take_newcomer(display, decision, &newcomer, &problem) ||
        !native_frame(display, newcomer.kind ? &newcomer.rendering.frame : &display->content,
                      decision->cover, &next, &problem)) {
        give_up(display, decision, &problem);
        rendering_free(&newcomer.rendering);
        return;
    }
    if (!decision->full && display->settings->panel.refresh_mode != REFRESH_FULL)
        native_frame(display, &display->content, COVER_NONE, &previous, &problem);

    struct panel_refresh refresh = {.pixels = next.pixels,
                                    .previous = previous.pixels,
                                    .has_temperature = display->has_temperature &&
                                                       display->settings->temperature_file,
                                    .millidegrees = display->millidegrees};
    const bool was_faulty = display->fault[0];
    const bool ok = drive(display, decision, &refresh, &error) != OUTCOME_FAILED;
    display->wants_health = !ok || was_faulty || clock_boot_ms() >= display->health_due_boot;
    if (ok) {
        note_success(display, decision);
        adopt_newcomer(display, decision, &newcomer);
        if (decision->cause == CAUSE_PLAYLIST || decision->cause == CAUSE_DASHBOARD)
            sources_keep(display->sign->sources, newcomer.name, display->composer.sources);
    } else {
        set_fault(display, error.message);
        if (decision->job.id)
            display_change_job(display, decision->job.id, JOB_QUEUED, error.message);
    }
    display_update(display);
    frame_free(&next);
    frame_free(&previous);
    rendering_free(&newcomer.rendering);
}
