/* Puts a picture on the glass, from the policy's decision to the end of the panel's task. */
#pragma once

#include "display/player.h"

/* Set the first four members, and start the rest from zero. */
struct refresher {
    struct store *store;
    struct sources *sources;
    struct keeper *keeper;
    struct player *player;

    struct warnings warnings; /* of the content */
    int64_t shown_job;        /* the job on the glass, and its warnings; or 0 */
    struct warnings job_warnings;
    int64_t retry_boot; /* not before, after a picture could not be had */

    /* Of the refresh under way. */
    struct newcomer newcomer;
    struct warnings new_warnings;
    const struct source_set *new_sources;
    struct frame next, previous;
};

void refresher_free(struct refresher *refresher);

/* Brings `shown_job` up to date. */
void refresher_recall_job(struct refresher *refresher);

/* For a picture that the glass shows already. */
void refresher_accept(struct refresher *refresher, const struct decision *decision,
                      const char *display);
/* Records the attempt and fills in the task's pictures. False if there is nothing to start. */
bool refresher_begin(struct refresher *refresher, const struct decision *decision,
                     const struct display_config *settings, const struct panel *panel,
                     struct panel_task *task);
void refresher_end(struct refresher *refresher, const struct panel_task *task);
