#include "store/store.h"

#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "store/opening.h"
#include "store/owner.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

static struct store *new_store(const char *directory, struct problem *problem)
{
    struct store *store = calloc(1, sizeof *store);
    if (!store) {
        problem_no_memory(problem);
        return NULL;
    }
    pthread_mutex_init(&store->lock, NULL);
    pthread_mutex_init(&store->refusal_lock, NULL);
    store->directory_fd = store->owner_fd = -1;
    text_copy(store->directory, sizeof store->directory, directory);
    return store;
}

struct store *store_open(const char *directory, struct problem *problem)
{
    struct store *store = new_store(directory, problem);
    if (!store || !file_make_directory(directory, 0750, problem) || !owner_claim(store, problem) ||
        !opening_connect_or_stand_in(store, problem)) {
        store_close(store);
        return NULL;
    }
    struct problem ignored;
    if (store_has_restore(store) && !store_apply_restore(store, &ignored))
        log_error("%s", ignored.detail);
    return store;
}

struct store *store_open_to_read(const char *directory, struct problem *problem)
{
    struct store *store = new_store(directory, problem);
    if (store && opening_connect_to_read(store, problem))
        return store;
    store_close(store);
    return NULL;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    database_disconnect(store);
    owner_release(store);
    pthread_mutex_destroy(&store->refusal_lock);
    pthread_mutex_destroy(&store->lock);
    free(store);
}

bool store_is_distrusted(const struct store *store)
{
    return store->distrusted;
}

bool store_is_writable(struct store *store, struct problem *why)
{
    pthread_mutex_lock(&store->refusal_lock);
    const bool writable = !store->refusal.status;
    if (!writable)
        *why = store->refusal;
    pthread_mutex_unlock(&store->refusal_lock);
    return writable;
}

void store_set_bell(struct store *store, struct bell bell)
{
    pthread_mutex_lock(&store->refusal_lock);
    store->bell = bell;
    pthread_mutex_unlock(&store->refusal_lock);
}

void store_add_warnings(const struct store *store, struct warnings *warnings)
{
    pthread_mutex_t *lock = (pthread_mutex_t *)&store->refusal_lock;
    char kept_aside[sizeof store->kept_aside], losses[sizeof store->losses];
    pthread_mutex_lock(lock);
    text_copy(kept_aside, sizeof kept_aside, store->kept_aside);
    text_copy(losses, sizeof losses, store->losses);
    const bool stands_in = store->stands_in;
    pthread_mutex_unlock(lock);

    if (kept_aside[0] && faccessat(store->directory_fd, kept_aside, F_OK, 0) == 0) {
        warnings_add(warnings,
                     "the database was damaged, and only its readable part is in use. Check "
                     "what is missing or restore a backup, then delete %s/%s",
                     store->directory, kept_aside);
        if (losses[0])
            warnings_add(warnings, "lost with the damaged database: %s", losses);
    }
    if (stands_in)
        warnings_add(warnings,
                     "the database needs a repair that cannot be written to %s, so changes are "
                     "refused. Make that disk writable, with free space",
                     store->directory);
    if (store->damaged)
        warnings_add(warnings, "the database is damaged; restart epaperd, which keeps it aside "
                               "and carries over what is readable");
}
