/* A display's lasting state, saved in one transaction with the jobs that changed with it. */
#pragma once

#include "schedule/record.h"
#include "store/frames.h"
#include "store/jobs.h"

/* What is kept beside the policy's record. */
struct display_notes {
    char boot_id[BOOT_ID_SIZE];       /* of the boot clock that the record's times are on */
    char shape[SHAPE_SIZE];           /* the size and inks that the content was made for */
    char wiring[17];                  /* a hash of the settings that decide where pixels land */
    char playlist[17];                /* a hash of the playlist that the rotation is in */
    char pinned[NAME_MAX_LENGTH + 1]; /* a dashboard that stands in for the playlist, or empty */
    int64_t last_refresh_wall;
    char last_cause[16];
    char showing_kind[16]; /* "job", "dashboard", "asset", "white" or empty */
    char showing_name[JOB_TEXT_SIZE];
    int64_t showing_job, showing_since_wall;
};

struct display_save {
    const char *name;
    const struct display_record *record; /* NULL leaves the stored record and notes alone */
    const struct display_notes *notes;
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
/* All or nothing, and on the disk when it returns. */
bool store_save_display(struct store *store, const struct display_save *save,
                        struct problem *problem);
