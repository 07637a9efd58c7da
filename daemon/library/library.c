#include "library/shelf.h"

#include <stdlib.h>

struct library *library_new(const struct config *config, struct store *store, struct worker *worker,
                            struct sources *sources)
{
    struct library *library = malloc(sizeof *library);
    if (library)
        *library = (struct library){.store = store,
                                    .worker = worker,
                                    .sources = sources,
                                    .hold = PTHREAD_MUTEX_INITIALIZER,
                                    .lock = PTHREAD_MUTEX_INITIALIZER,
                                    .config = config_retain(config)};
    return library;
}

void library_free(struct library *library)
{
    if (!library)
        return;
    declared_free(library->declared);
    config_release(library->config);
    free(library);
}

void library_hold(struct library *library)
{
    pthread_mutex_lock(&library->hold);
}

void library_release(struct library *library)
{
    pthread_mutex_unlock(&library->hold);
}

void library_adopt(struct library *library, const struct config *config, struct declared *declared)
{
    pthread_mutex_lock(&library->lock);
    const struct config *old = library->config;
    library->config = config_retain(config);
    config_release(old);
    declared_free(library->declared);
    library->declared = declared;
    library->adoptions++;
    pthread_mutex_unlock(&library->lock);
}
