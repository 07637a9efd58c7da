#include "http/job_watch.h"

#include "base/json.h"

#include <string.h>

bool job_has_ended(const json_t *job)
{
    const char *state = json_member_text(job, "state", "queued");
    return strcmp(state, "queued") != 0 && strcmp(state, "refreshing") != 0;
}

void job_watch_start(struct job_watches *watches, struct job_watch *watch, int64_t id)
{
    pthread_mutex_lock(&watches->lock);
    *watch = (struct job_watch){.id = id};
    LIST_INSERT_HEAD(&watches->list, watch, link);
    pthread_mutex_unlock(&watches->lock);
}

bool job_watch_has_ended(struct job_watches *watches, const struct job_watch *watch)
{
    pthread_mutex_lock(&watches->lock);
    const bool ended = watch->ended != NULL;
    pthread_mutex_unlock(&watches->lock);
    return ended;
}

json_t *job_watch_stop(struct job_watches *watches, struct job_watch *watch)
{
    if (!watch->id)
        return NULL;
    pthread_mutex_lock(&watches->lock);
    LIST_REMOVE(watch, link);
    pthread_mutex_unlock(&watches->lock);
    json_t *ended = watch->ended;
    *watch = (struct job_watch){0};
    return ended;
}

bool job_watches_notify(struct job_watches *watches, const json_t *job)
{
    if (!job_has_ended(job))
        return false;
    const int64_t id = json_member_integer(job, "id", 0);
    bool watched = false;
    pthread_mutex_lock(&watches->lock);
    for (struct job_watch *watch = LIST_FIRST(&watches->list); watch;
         watch = LIST_NEXT(watch, link)) {
        if (watch->id == id && !watch->ended) {
            watch->ended = json_deep_copy(job);
            watched = true;
        }
    }
    pthread_mutex_unlock(&watches->lock);
    return watched;
}
