/* Brings a display's changes to the disk, and copes when the disk will not take them. */
#include "display/display.h"

#include "base/digest.h"
#include "base/file.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void display_change_job(struct display *display, int64_t id, enum job_state state,
                        const char *error)
{
    /* Only a job's newest change is kept, which bounds the list while the store fails. */
    for (size_t i = 0; i < display->change_count; i++) {
        if (display->changes[i].id != id)
            continue;
        free(display->changes[i].error);
        memmove(&display->changes[i], &display->changes[i + 1],
                (--display->change_count - i) * sizeof *display->changes);
        display->saved_count -= i < display->saved_count;
        display->announced_count -= i < display->announced_count;
        break;
    }
    struct job_change *changes =
        realloc(display->changes, (display->change_count + 1) * sizeof *changes);
    if (!changes)
        return;
    changes[display->change_count++] =
        (struct job_change){id, state, clock_wall_ms(), error ? strdup(error) : NULL};
    display->changes = changes;
}

/*
 * With no record of a refresh, a restarted daemon would repeat it too soon. A mark in memory-backed
 * storage closes that gap; it is gone after a reboot, when the uptime proves the rest instead.
 */
static void unrecorded_mark_path(const struct display *display, char path[PATH_MAX])
{
    const struct config *config = sign_config(display->sign);
    char hash[DIGEST_TEXT_SIZE];
    if (!realpath(config->server.state_dir, path))
        text_copy(path, PATH_MAX, config->server.state_dir);
    digest_hex(path, strlen(path), hash);
    snprintf(path, PATH_MAX, "%s/epaperd-unrecorded-%.16s-%s", file_runtime_directory(), hash,
             display->name);
    config_release(config);
}

bool display_find_unrecorded(struct display *display)
{
    char path[PATH_MAX];
    unrecorded_mark_path(display, path);
    display->marked_unrecorded = access(path, F_OK) == 0;
    return display->marked_unrecorded;
}

static void mark_unrecorded(struct display *display, bool unrecorded)
{
    if (display->marked_unrecorded == unrecorded)
        return;
    char path[PATH_MAX];
    unrecorded_mark_path(display, path);
    const int fd = unrecorded ? open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600) : -1;
    if (fd >= 0)
        close(fd);
    if (!unrecorded)
        unlink(path);
    display->marked_unrecorded = fd >= 0;
}

static void announce_changes(struct display *display)
{
    for (; display->announced_count < display->change_count; display->announced_count++) {
        struct problem ignored;
        events_announce(&display->sign->events, "job",
                        display_describe_job(display->sign, display,
                                             display->changes[display->announced_count].id,
                                             &ignored));
    }
}

bool display_save(struct display *display, struct job *job, const struct kept_frame *frame,
                  struct problem *problem)
{
    const struct limits_config *limits = &display->config->limits;
    /* Until the controller is reset, what a crash interrupted may still be running. */
    struct display_record record = display->situation.record;
    record.refreshing |= display->interrupted;
    const struct display_save save = {
        .name = display->name,
        .record = display->record_unsaved ? &record : NULL,
        .notes = &display->notes,
        .content = display->content.hash ? &display->content : NULL,
        .new_job = job,
        .new_frame = frame,
        .changes = display->changes ? display->changes + display->saved_count : NULL,
        .change_count = display->change_count - display->saved_count,
        .history = {limits->history_jobs, limits->history_frames},
    };
    if (!store_save_display(display->sign->store, &save, problem))
        return false;
    if (save.record)
        mark_unrecorded(display, false);
    display->record_unsaved = false;
    display->store_warning[0] = '\0';
    display->saved_count = display->change_count;
    return true;
}

bool display_save_change(struct display *display, int64_t id, enum job_state state,
                         struct problem *problem)
{
    display_change_job(display, id, state, NULL);
    if (display->change_count == 0 || display->changes[display->change_count - 1].id != id)
        return problem_no_memory(problem);
    if (display_save(display, NULL, NULL, problem))
        return true;
    display->change_count--;
    return false;
}

static void note_ending(void *display, const struct queued_job *job, enum job_state state)
{
    display_change_job(display, job->id, state, NULL);
}

void display_update(struct display *display)
{
    if (!display->enabled)
        return;
    const struct moment now = moment_now();
    queue_sweep(&display->situation.queue, &now, note_ending, display);

    struct problem problem;
    const bool pending = display->record_unsaved || display->change_count > display->saved_count;
    if (pending && !display_save(display, NULL, NULL, &problem)) {
        if (!display->store_warning[0])
            log_error("display %s: %s", display->name, problem.detail);
        snprintf(display->store_warning, sizeof display->store_warning,
                 "its state is not being saved: %.400s", problem.detail);
        if (display->situation.record.refreshing)
            mark_unrecorded(display, true);
    }
    display_publish(display);
    announce_changes(display);

    if (display->saved_count == display->change_count) {
        for (size_t i = 0; i < display->change_count; i++)
            free(display->changes[i].error);
        display->change_count = display->saved_count = display->announced_count = 0;
    }
}

void display_settle(struct display *display)
{
    display_update(display);
    display_wake(display);
}
