/* Jobs, waiting and ended. */
#pragma once

#include "base/text.h"
#include "base/warnings.h"
#include "schedule/queue.h"

#define JOB_TEXT_SIZE 201
#define SHAPE_SIZE 128
/* The kind of a job whose entry is an alert. */
#define JOB_KIND_ALERT "alert"

struct store;

struct job {
    struct queued_job entry; /* its frame is 0 again once the picture is no longer kept */
    char display[NAME_MAX_LENGTH + 1];
    enum job_state state;
    char kind[16], format[16];
    char label[JOB_TEXT_SIZE], key[JOB_TEXT_SIZE];
    char shape[SHAPE_SIZE]; /* the size and inks it was rendered for */
    int64_t started_wall, finished_wall, attempts;
    char error[512];
    struct warnings warnings;
    int64_t expected_wall; /* its start, past or planned, or 0. Not stored: its display sets it */
};

struct job_change {
    int64_t id;
    enum job_state state;
    int64_t wall;
    char *error; /* or NULL */
};

struct history_limits {
    int64_t jobs, frames;
};

struct job_filter {
    const char *display;
    const char *state; /* or NULL */
    int64_t before, limit;
};

/* The job and its warnings are borrowed. Must not call the store. */
typedef bool job_visitor(void *context, const struct job *job, struct problem *problem);

/* Copies the job into its context, an empty struct job. Release that with job_free. */
job_visitor job_copy;
void job_free(struct job *job);

/* Fills `job` for job_free. One that is unknown is a 404, and leaves it empty. */
bool store_get_job(struct store *store, int64_t id, struct job *job, struct problem *problem);

/* Each visits the jobs it finds, which may be none. */
bool store_visit_job(struct store *store, int64_t id, job_visitor *visit, void *context,
                     struct problem *problem);
bool store_visit_job_with_key(struct store *store, const char *display, const char *key,
                              job_visitor *visit, void *context, struct problem *problem);
/* Newest first. */
bool store_visit_jobs(struct store *store, const struct job_filter *filter, job_visitor *visit,
                      void *context, struct problem *problem);
/* Oldest first. */
bool store_visit_unfinished_jobs(struct store *store, const char *display, job_visitor *visit,
                                 void *context, struct problem *problem);

/* What the store does to a job's row, for one in memory. */
void job_apply_change(struct job *job, const struct job_change *change);

/* Inside a transaction. Inserting sets the job's id. */
bool store_insert_job(struct store *store, struct job *job, struct problem *problem);
bool store_change_job(struct store *store, const char *display, const struct job_change *change,
                      struct problem *problem);
/* Forgets the jobs that ended longest ago, but never the two numbered in `spared`. */
bool store_trim_history(struct store *store, const char *display, const int64_t spared[2],
                        const struct history_limits *limits, struct problem *problem);
