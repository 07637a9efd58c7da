/* A display's lasting state, saved in one transaction with the jobs that changed with it. */
#pragma once

#include "schedule/record.h"
#include "store/frames.h"
#include "store/jobs.h"
#include "store/notes.h"

struct display_save {
    const char *name;
    const struct display_record *record; /* NULL leaves the stored record and notes alone */
    const struct display_notes *notes;
    int64_t alert_job;                  /* the record's, whose picture must stay; or 0 */
    const struct kept_frame *content;   /* the record's, or NULL if it has none */
    struct job *new_job;                /* or NULL; gets its id */
    const struct kept_frame *new_frame; /* the new job's, or NULL */
    const struct job_change *changes;
    size_t change_count;
    struct history_limits history;
};

/* A display never saved is a 404. */
bool store_load_display(struct store *store, const char *name, struct display_record *record,
                        struct display_notes *notes, struct problem *problem);
/*
 * When the last refresh of any other display ended on the boot clock, or -1. As in record_resume,
 * one under way ends now, and one before a reboot at 0.
 */
int64_t store_last_other_refresh(struct store *store, const char *name, int64_t now_boot);
/* Sets was_absent for each display that is not in this array of names. */
bool store_note_absent_displays(struct store *store, const json_t *present,
                                struct problem *problem);
/* All or nothing, and on the disk when it returns. */
bool store_save_display(struct store *store, const struct display_save *save,
                        struct problem *problem);
