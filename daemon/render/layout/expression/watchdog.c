#include "render/layout/expression/watchdog.h"

#include <glib.h>
#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define POLL_MS 20
#define GRACE_MS 1500
#define STACK_BYTES ((size_t)256 << 10)

struct watchdog {
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t wake;
    clockid_t clock;
    int64_t time_ms, memory_bytes, memory_at_start;
    bool closing;
    jq_state *jq;
    const char *path, *code; /* NULL between expressions */
    char verdict[128];       /* empty within the limits */
};

static int64_t processor_ms(clockid_t clock)
{
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static int64_t memory_in_use(void)
{
    const struct mallinfo2 heap = mallinfo2();
    return (int64_t)heap.uordblks + (int64_t)heap.hblkhd;
}

static void judge(struct watchdog *watchdog, int64_t used_ms)
{
    const int64_t memory = memory_in_use() - watchdog->memory_at_start;
    if (watchdog->verdict[0]) {
        if (used_ms < watchdog->time_ms + GRACE_MS && memory < 4 * watchdog->memory_bytes)
            return;
        fprintf(stderr, "epaper-render: %s: {{ %.200s }}: %s\n", watchdog->path, watchdog->code,
                watchdog->verdict);
        _exit(EXIT_FAILURE);
    }
    if (used_ms >= watchdog->time_ms)
        g_snprintf(watchdog->verdict, sizeof watchdog->verdict,
                   "stopped: a layout's expressions may run for %g s in all; does this one end?",
                   (double)watchdog->time_ms / 1000);
    else if (memory > watchdog->memory_bytes)
        g_snprintf(watchdog->verdict, sizeof watchdog->verdict,
                   "stopped: a layout's expressions may use %d MiB in all; does this one end?",
                   (int)(watchdog->memory_bytes >> 20));
    if (watchdog->verdict[0])
        jq_halt(watchdog->jq, jv_invalid(), jv_invalid());
}

/* Time is sampled: an interval counts when an expression is running at its end. */
static void *watch(void *argument)
{
    struct watchdog *watchdog = argument;
    int64_t used_ms = 0, before = processor_ms(watchdog->clock);
    pthread_mutex_lock(&watchdog->lock);
    while (!watchdog->closing) {
        struct timespec until;
        clock_gettime(CLOCK_MONOTONIC, &until);
        until.tv_nsec += POLL_MS * 1000000L;
        until.tv_sec += until.tv_nsec / 1000000000L;
        until.tv_nsec %= 1000000000L;
        pthread_cond_clockwait(&watchdog->wake, &watchdog->lock, CLOCK_MONOTONIC, &until);
        const int64_t now = processor_ms(watchdog->clock);
        if (watchdog->code) {
            used_ms += now - before;
            judge(watchdog, used_ms);
        }
        before = now;
    }
    pthread_mutex_unlock(&watchdog->lock);
    return NULL;
}

struct watchdog *watchdog_new(int64_t time_ms, int64_t memory_bytes)
{
    struct watchdog *watchdog = g_new(struct watchdog, 1);
    *watchdog = (struct watchdog){.lock = PTHREAD_MUTEX_INITIALIZER,
                                  .wake = PTHREAD_COND_INITIALIZER,
                                  .time_ms = time_ms,
                                  .memory_bytes = memory_bytes,
                                  .memory_at_start = memory_in_use()};
    if (pthread_getcpuclockid(pthread_self(), &watchdog->clock) != 0)
        watchdog->clock = CLOCK_MONOTONIC;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    if (pthread_create(&watchdog->thread, &attributes, watch, watchdog) != 0)
        g_clear_pointer(&watchdog, g_free);
    pthread_attr_destroy(&attributes);
    return watchdog;
}

void watchdog_free(struct watchdog *watchdog)
{
    if (!watchdog)
        return;
    pthread_mutex_lock(&watchdog->lock);
    watchdog->closing = true;
    pthread_cond_signal(&watchdog->wake);
    pthread_mutex_unlock(&watchdog->lock);
    pthread_join(watchdog->thread, NULL);
    g_free(watchdog);
}

void watchdog_enter(struct watchdog *watchdog, jq_state *jq, const char *path, const char *code)
{
    pthread_mutex_lock(&watchdog->lock);
    watchdog->jq = jq;
    watchdog->path = path;
    watchdog->code = code;
    pthread_mutex_unlock(&watchdog->lock);
}

bool watchdog_leave(struct watchdog *watchdog, struct problem *problem)
{
    watchdog_enter(watchdog, NULL, NULL, NULL);
    return !watchdog->verdict[0] || problem_set(problem, PROBLEM_UNUSABLE, "%s", watchdog->verdict);
}
