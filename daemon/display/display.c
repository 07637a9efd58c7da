#include "display/display.h"

#include "base/thread.h"

#include <stdlib.h>

struct moment moment_now(void)
{
    struct moment now = {.synchronised = clock_is_synchronised()};
    clock_both_ms(&now.boot, &now.wall);
    return now;
}

struct display *display_new(struct sign *sign, const char *name, struct problem *problem)
{
    struct display *display = calloc(1, sizeof *display);
    if (!display) {
        problem_no_memory(problem);
        return NULL;
    }
    display->sign = sign;
    display->stuck_boot = NEVER;
    text_copy(display->name, sizeof display->name, name);
    pthread_mutex_init(&display->turn, NULL);
    pthread_mutex_init(&display->view.lock, NULL);
    pthread_cond_init(&display->panel_idle, NULL);
    if (alarm_open(&display->alarm, problem) && display_load(display, problem) &&
        thread_start(&display->thread, "display", display_thread, display, problem))
        return display;
    display_free(display);
    return NULL;
}

void display_free(struct display *display)
{
    if (display->panel)
        wired_panel_free(display->panel);
    if (display->config)
        config_release(display->config);
    for (size_t i = 0; i < display->change_count; i++)
        free(display->changes[i].error);
    free(display->changes);
    queue_free(&display->situation.queue);
    playlist_free(&display->situation.playlist);
    kept_frame_free(&display->content);
    rendering_free(&display->composer.result);
    json_decref(display->health);
    json_decref(display->content_warnings);
    json_decref(display->view.fixed);
    json_decref(display->view.statistics);
    source_set_release(display->view.sources);
    source_set_release(display->composer.sources);
    alarm_close(&display->alarm);
    free(display);
}

struct display *display_enter(struct sign *sign, const char *name, struct problem *problem)
{
    struct display *display = sign_find_display(sign, name, problem);
    if (!display)
        return NULL;
    pthread_mutex_lock(&display->turn);
    if (display->enabled)
        return display;
    display_leave(display);
    problem_set(problem, PROBLEM_NOT_FOUND, "the display \"%s\" has just been removed", name);
    return NULL;
}

void display_leave(struct display *display)
{
    pthread_mutex_unlock(&display->turn);
}

void display_wake(struct display *display)
{
    alarm_ring(&display->alarm);
}

void display_pause(struct display *display)
{
    display->paused = true;
    while (display->panel_busy)
        pthread_cond_wait(&display->panel_idle, &display->turn);
}

void display_resume(struct display *display)
{
    display->paused = false;
    display_wake(display);
}

void display_use_panel(struct display *display)
{
    display->panel_busy = true;
    pthread_mutex_unlock(&display->turn);
}

void display_release_panel(struct display *display)
{
    pthread_mutex_lock(&display->turn);
    display->panel_busy = false;
    pthread_cond_broadcast(&display->panel_idle);
}
