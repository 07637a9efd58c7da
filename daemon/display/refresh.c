#include "display/refresh.h"

#include "display/picture.h"

#include <string.h>

#define RETRY_MS (5 * SECOND_MS)

static void forget_newcomer(struct refresher *refresher)
{
    kept_frame_free(&refresher->newcomer.frame);
    refresher->newcomer = (struct newcomer){0};
    warnings_free(&refresher->new_warnings);
    source_set_release(refresher->new_sources);
    refresher->new_sources = NULL;
    frame_free(&refresher->next);
    frame_free(&refresher->previous);
}

void refresher_free(struct refresher *refresher)
{
    forget_newcomer(refresher);
    warnings_free(&refresher->warnings);
    warnings_free(&refresher->job_warnings);
}

static bool note_warnings(void *warnings, const struct job *job, struct problem *problem)
{
    (void)problem;
    warnings_add_all(warnings, &job->warnings);
    return true;
}

void refresher_recall_job(struct refresher *refresher)
{
    const struct display_state *state = keeper_state(refresher->keeper);
    const struct display_record *record = &state->situation.record;
    const int64_t id = record->cover == COVER_ALERT  ? record->alert.job
                       : record->cover == COVER_NONE ? state->notes.showing_job
                                                     : 0;
    if (id == refresher->shown_job)
        return;
    refresher->shown_job = id;
    warnings_free(&refresher->job_warnings);
    if (id)
        store_visit_job(refresher->store, id, note_warnings, &refresher->job_warnings,
                        &(struct problem){0});
}

static bool note_origin(void *context, const struct job *job, struct problem *problem)
{
    (void)problem;
    struct newcomer *newcomer = context;
    newcomer->kind = strcmp(job->kind, "clear") == 0 ? "white" : "job";
    text_copy(newcomer->name, sizeof newcomer->name, job->label);
    return true;
}

static bool find_newcomer(struct refresher *refresher, const struct decision *decision,
                          struct problem *problem)
{
    struct newcomer *newcomer = &refresher->newcomer;
    if (decision_is_from_playlist(decision)) {
        player_take(refresher->player, newcomer, &refresher->new_warnings);
        refresher->new_sources = source_set_retain(refresher->player->sources);
    }
    return !decision->job.frame ||
           (store_visit_job(refresher->store, decision->job.id, note_origin, newcomer, problem) &&
            store_get_frame(refresher->store, decision->job.frame, &newcomer->frame, problem));
}

static void adopt_warnings(struct refresher *refresher)
{
    if (!refresher->newcomer.kind)
        return;
    warnings_free(&refresher->warnings);
    warnings_add_all(&refresher->warnings, &refresher->new_warnings);
}

/* A picture that cannot be read will not mend, but a lack of memory or a locked store may. */
static void give_up(struct refresher *refresher, const struct decision *decision,
                    const char *display, const struct problem *problem)
{
    log_error("display %s: %s", display, problem->detail);
    const bool is_white = !decision->frame && decision->cover != COVER_ALERT;
    const bool may_mend = problem->status == PROBLEM_UNAVAILABLE || is_white;
    if (may_mend)
        refresher->retry_boot = clock_boot_ms() + RETRY_MS;
    keeper_give_up(refresher->keeper, decision, may_mend ? NULL : problem->detail);
    forget_newcomer(refresher);
}

void refresher_accept(struct refresher *refresher, const struct decision *decision,
                      const char *display)
{
    struct problem problem;
    if (!find_newcomer(refresher, decision, &problem)) {
        give_up(refresher, decision, display, &problem);
        return;
    }
    keeper_accept(refresher->keeper, decision, &refresher->newcomer);
    adopt_warnings(refresher);
    forget_newcomer(refresher);
}

bool refresher_begin(struct refresher *refresher, const struct decision *decision,
                     const struct display_config *settings, const struct panel *panel,
                     struct panel_task *task)
{
    const struct display_state *state = keeper_state(refresher->keeper);
    const struct newcomer *newcomer = &refresher->newcomer;
    struct problem problem;
    if (!find_newcomer(refresher, decision, &problem) ||
        !picture_for_panel(
            settings, newcomer->kind ? &newcomer->frame : state_picture(state, decision->cover),
            decision->cover, &refresher->next, &problem)) {
        give_up(refresher, decision, settings->name, &problem);
        return false;
    }
    /* Without it, the refresh is a full one. */
    if (!decision->full && panel->uses_previous)
        picture_for_panel(settings, &state->content, COVER_NONE, &refresher->previous, &problem);
    task->pixels = refresher->next.pixels;
    task->previous = refresher->previous.pixels;
    keeper_begin_refresh(refresher->keeper, decision);
    return true;
}

void refresher_end(struct refresher *refresher, const struct panel_task *task)
{
    keeper_end_refresh(refresher->keeper, task, &refresher->newcomer);
    if (task->ok)
        adopt_warnings(refresher);
    if (task->ok && refresher->new_sources)
        sources_keep(refresher->sources, refresher->newcomer.name, refresher->new_sources);
    forget_newcomer(refresher);
}
