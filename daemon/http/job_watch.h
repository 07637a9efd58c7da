/* Follows the jobs that clients wait for. Thread-safe. */
#pragma once

#include <jansson.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

struct job_watch {
    int64_t id;    /* 0 while not watching */
    json_t *ended; /* the job, once it has ended */
    LIST_ENTRY(job_watch) link;
};

struct job_watches {
    pthread_mutex_t lock;
    LIST_HEAD(, job_watch) list;
};
#define JOB_WATCHES_EMPTY ((struct job_watches){.lock = PTHREAD_MUTEX_INITIALIZER})

bool job_has_ended(const json_t *job);

/* Read the job again after this, as it may have ended just before. */
void job_watch_start(struct job_watches *watches, struct job_watch *watch, int64_t id);
bool job_watch_has_ended(struct job_watches *watches, const struct job_watch *watch);
/* Returns the ended job for the caller to release, or NULL. Harmless when not watching. */
json_t *job_watch_stop(struct job_watches *watches, struct job_watch *watch);
/* Takes a change to a job, and returns whether it ended a watched one. */
bool job_watches_notify(struct job_watches *watches, const json_t *job);
