/* A display's thread: asks the policy, does what it says, and sleeps. */
#include "display/display.h"

#include "base/heap.h"

/* For a slow disk, and for other displays' transfers on a shared bus. */
#define STUCK_MARGIN_MS (2 * MINUTE_MS)

/* Does one thing. Returns the time to sleep until, or 0 to go straight on. */
static int64_t take_step(struct display *display)
{
    display_collect_composer(display, false);
    if (display->paused)
        return NEVER;
    if (display->next_config)
        display_configure(display, display->next_config);
    if (!display->enabled)
        return NEVER;
    display->stuck_boot =
        clock_boot_ms() + display->situation.rules.longest_refresh_ms + STUCK_MARGIN_MS;
    if (display->needs_rest) {
        display_rest(display);
        return 0;
    }
    if (display->wants_health) {
        display_read_health(display);
        return 0;
    }
    if (atomic_exchange(&display->wants_temperature, false)) {
        display_measure(display);
        return 0;
    }

    const struct moment now = moment_now();
    display_update(display);
    const struct decision decision = policy_decide(&display->situation, &now);
    switch (decision.action) {
    case ACTION_MEASURE:
        display_measure(display);
        return 0;
    case ACTION_ACCEPT:
        display_accept(display, &decision);
        return 0;
    case ACTION_REFRESH:
        display_refresh(display, &decision);
        return 0;
    case ACTION_COMPOSE:
        /* One that was dropped may still be running; it wakes this thread when it ends. */
        if (display->composer.started)
            break;
        display_compose(display, &decision);
        return 0;
    case ACTION_WAIT:
        break;
    }
    return later(decision.wake_boot, 1);
}

void *display_thread(void *argument)
{
    struct display *display = argument;
    pthread_mutex_lock(&display->turn);
    while (!display->sign->stopping) {
        const int64_t wake_boot = take_step(display);
        if (wake_boot == 0)
            continue;
        display->situation.climate.fresh = false;
        display->stuck_boot = NEVER;
        pthread_mutex_unlock(&display->turn);
        /* Frames are large and rare, so their memory goes back to the system. */
        heap_shrink();
        alarm_sleep(&display->alarm, wake_boot);
        pthread_mutex_lock(&display->turn);
    }
    display_update(display);
    display_collect_composer(display, true);
    display->stuck_boot = NEVER;
    if (display->next_config)
        config_release(display->next_config);
    pthread_mutex_unlock(&display->turn);
    return NULL;
}
