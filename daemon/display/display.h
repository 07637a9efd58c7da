/* One display: its state, and the steps that this folder's files take on it. */
#pragma once

#include "compose/composer.h"
#include "config/viewer.h"
#include "display/alarm.h"
#include "display/sign_private.h"
#include "drivers/wired_panel.h"
#include "schedule/forecast.h"
#include "store/displays.h"

#define PLAN_SIZE 24
#define NOTE_SIZE 512

/* What status requests read, so that they never wait for the disk. */
struct status_view {
    pthread_mutex_t lock;
    json_t *fixed;                    /* the members that do not change as time passes */
    json_t *statistics;               /* likewise */
    const struct source_set *sources; /* of the dashboard that has the turn, or NULL */
    char dashboard[NAME_MAX_LENGTH + 1];
    bool sources_changed;
    int64_t next_boot;    /* NEVER for none */
    int64_t drawn_wall;   /* 0 for never */
    char next[NOTE_SIZE]; /* what happens next */
    const char *delay;    /* what it waits for, to be followed by the time left; or NULL */
    int64_t reread_boot;  /* when the temperature counts as old */
};

struct display {
    _Atomic(struct display *) next;
    struct sign *sign;
    char name[NAME_MAX_LENGTH + 1];
    pthread_t thread;
    struct alarm alarm;
    atomic_bool enabled;           /* it is in the configuration */
    atomic_bool wants_temperature; /* someone looked at an old reading */
    _Atomic(int64_t) stuck_boot;   /* the thread counts as stuck after this */
    struct status_view view;

    /* Guards all that follows. Held across saving, but never while waiting on panel or worker. */
    pthread_mutex_t turn;
    pthread_cond_t panel_idle;
    bool panel_busy, paused;

    const struct config *config, *next_config; /* the next one waits for the panel to be idle */
    const struct display_config *settings;
    struct wired_panel *panel;
    bool needs_rest;  /* the controller's state is unknown */
    bool interrupted; /* a crash may have left a refresh running */

    struct situation situation;
    struct display_notes notes;
    struct kept_frame content; /* in memory too, so that rule 2 does not depend on the disk */
    struct decision under_way;
    int64_t started_wall;
    struct planned plan[PLAN_SIZE];
    size_t plan_count;

    /* Changes on their way to the store and the fronts. They pile up only while the store fails. */
    struct job_change *changes;
    size_t change_count, saved_count, announced_count;
    bool record_unsaved, marked_unrecorded;

    struct {
        pthread_t thread;
        bool started, finished;
        struct target target;
        struct playlist_item item;
        struct rendering result;
        const struct source_set *sources;
        char failed[NAME_MAX_LENGTH + 1]; /* the item that the playlist warning is about */
    } composer;

    bool has_temperature;
    int millidegrees;
    bool wants_health, health_unreadable;
    int64_t health_due_boot; /* from then on, it is read after a refresh */
    json_t *health, *content_warnings;
    char fault[NOTE_SIZE];
    char sensor_warning[NOTE_SIZE], playlist_warning[NOTE_SIZE], store_warning[NOTE_SIZE];
    int64_t refreshes[CAUSE_COUNT], faults;
};

struct moment moment_now(void);

/* display.c. A new display is switched off until it is configured. */
struct display *display_new(struct sign *sign, const char *name, struct problem *problem);
/* After its thread has been joined. */
void display_free(struct display *display);
/* Finds a display and takes its turn; give it back with display_leave. */
struct display *display_enter(struct sign *sign, const char *name, struct problem *problem);
void display_leave(struct display *display);
void display_wake(struct display *display);
/* With the turn: waits until the panel is idle, and keeps it so until display_resume. */
void display_pause(struct display *display);
void display_resume(struct display *display);
/* Around each use of the panel: the turn is free in between. */
void display_use_panel(struct display *display);
void display_release_panel(struct display *display);

/* All that follow need the turn. */

/* setup.c */
bool display_load(struct display *display, struct problem *problem);
void display_configure(struct display *display, const struct config *config);
/* Whether it would take up real wires, leave them, or move to others. */
bool display_changes_wires(const struct display *display, const struct config *config);
/* Takes over the playlist's items. `hash` tells whether it is the one the display had. */
void display_set_playlist(struct display *display, struct playlist *playlist, const char *hash);

/* saving.c */
void display_change_job(struct display *display, int64_t id, enum job_state state,
                        const char *error);
/* Stores what is pending, with a new job and its frame if given. */
bool display_save(struct display *display, struct job *job, const struct kept_frame *frame,
                  struct problem *problem);
/* Stores one job's change at once, or fails and forgets it. */
bool display_save_change(struct display *display, int64_t id, enum job_state state,
                         struct problem *problem);
/* Sweeps the queue, stores what is pending if it can, and tells the fronts. */
void display_update(struct display *display);
/* The same after a change from outside, which the thread must hear of. */
void display_settle(struct display *display);
/* Whether an earlier process left word of a refresh that it could not record. */
bool display_find_unrecorded(struct display *display);

/* thread.c */
void *display_thread(void *argument);

/* refresh.c */
void display_rest(struct display *display);
void display_accept(struct display *display, const struct decision *decision);
void display_refresh(struct display *display, const struct decision *decision);
/* A new frame of what the last refresh left on the glass, upright; a 404 before the first. */
bool display_screen(struct display *display, struct frame *frame, struct problem *problem);

/* climate.c */
void display_measure(struct display *display);

/* health.c */
void display_read_health(struct display *display);
void display_warn_of_health(const struct display *display, json_t *warnings);

/* composer.c */
void display_compose(struct display *display, const struct decision *decision);
/* Joins a composer that has finished; with `wait`, any. */
void display_collect_composer(struct display *display, bool wait);
void display_render_again(struct display *display);
/* Gives the glass to the next item at once. False when none may be shown now. */
bool display_skip(struct display *display);

/* status.c */
void display_publish(struct display *display);
/* Has the status report on this dashboard's sources; NULL for none. */
void display_watch_sources(struct display *display, const char *dashboard,
                           const struct source_set *sources);
/* A new status. It does not need the turn. */
json_t *display_status(struct display *display);
/* A new entry of "displays" in the statistics. Nor does this. */
json_t *display_statistics(struct display *display);
/* Why a planned refresh happens, as the start of a sentence. */
void display_explain(const struct display *display, const struct planned *step, char *text,
                     size_t capacity);

/* job_json.c: a job_visitor that appends to `jobs`. `display` is NULL for one that is gone. */
struct job_listing {
    const struct display *display;
    json_t *jobs;
};
job_visitor job_listing_add;
json_t *display_describe_job(struct sign *sign, const struct display *display, int64_t id,
                             struct problem *problem);
