/* How a display's panel is doing, as learnt from its tasks. None of it is stored. */
#pragma once

#include "base/warnings.h"
#include "display/state.h"
#include "panel/panel.h"

/* Start from {0}. */
struct condition {
    char fault[NOTE_SIZE]; /* or empty */
    int64_t refreshes[CAUSE_COUNT], faults;
    bool needs_rest; /* the controller's state is unknown */

    struct panel_health health;
    bool wants_health, health_unreadable;
    int64_t health_due_boot; /* from then on, it is read after a refresh */

    bool has_temperature;
    int millidegrees;
    char sensor_warning[NOTE_SIZE];
};

/* After new settings. */
void condition_start_over(struct condition *condition, bool panel_is_new);

/* Each takes in a task that has ended. `display` is a name for the log. */
void condition_note_rest(struct condition *condition, const char *display,
                         const struct panel_task *task, const struct display_record *record);
void condition_note_health(struct condition *condition, const char *display,
                           const struct panel_task *task);
void condition_note_refresh(struct condition *condition, const char *display,
                            const struct panel_task *task, const struct decision *decision);
/* Returns what the climate has become. */
struct climate condition_note_reading(struct condition *condition,
                                      const struct display_config *settings,
                                      const struct panel_task *task, const struct climate *before);

void condition_warn_of_health(const struct condition *condition, struct warnings *warnings);
