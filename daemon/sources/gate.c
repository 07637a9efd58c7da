#include "sources/gate.h"

#include <sys/resource.h>

#define SHARE_DIVISOR 3

/* Each has a socket, and a body or a second attempt to connect. libcurl adds a pair to wake it. */
static size_t descriptors_for(size_t downloads)
{
    return 2 * downloads + 2;
}

void gate_enter(struct gate *gate, size_t downloads)
{
    struct rlimit files = {.rlim_cur = RLIM_INFINITY};
    getrlimit(RLIMIT_NOFILE, &files);
    const size_t wanted = descriptors_for(downloads);
    pthread_mutex_lock(&gate->lock);
    while (gate->descriptors > 0 && gate->descriptors + wanted > files.rlim_cur / SHARE_DIVISOR)
        pthread_cond_wait(&gate->opened, &gate->lock);
    gate->descriptors += wanted;
    pthread_mutex_unlock(&gate->lock);
}

void gate_leave(struct gate *gate, size_t downloads)
{
    pthread_mutex_lock(&gate->lock);
    gate->descriptors -= descriptors_for(downloads);
    pthread_cond_broadcast(&gate->opened);
    pthread_mutex_unlock(&gate->lock);
}
