/* Getting at a display, and getting its attention. */
#include "display/private.h"

bool display_enter(struct display *display, struct problem *problem)
{
    pthread_mutex_lock(&display->lock);
    if (display->enabled)
        return true;
    display_leave(display);
    return problem_set(problem, PROBLEM_NOT_FOUND, "the display \"%s\" has just been removed",
                       display->name);
}

void display_leave(struct display *display)
{
    pthread_mutex_unlock(&display->lock);
}

void display_wake(struct display *display)
{
    display->woken = true;
    alarm_ring(&display->common->alarm);
}

static void ring(void *display)
{
    display_wake(display);
}

struct bell display_bell(struct display *display)
{
    return (struct bell){ring, display};
}
