#include "display/sign_private.h"

#include "base/spelling.h"

#include "display/display.h"
#include "display/library.h"

#include <stdlib.h>
#include <string.h>

static struct display *find_any(struct sign *sign, const char *name)
{
    struct display *display = sign->displays;
    while (display && strcmp(display->name, name) != 0)
        display = display->next;
    return display;
}

struct display *sign_find_display(struct sign *sign, const char *name, struct problem *problem)
{
    struct display *display = find_any(sign, name);
    if (display && display->enabled)
        return display;
    const struct config *config = sign_config(sign);
    const char **names = calloc(config->display_count + 1, sizeof *names);
    for (size_t i = 0; names && i < config->display_count; i++)
        names[i] = config->displays[i].name;
    if (names)
        spelling_unknown(problem, PROBLEM_NOT_FOUND, "display", name, names);
    else
        problem_no_memory(problem);
    free(names);
    config_release(config);
    return NULL;
}

const struct config *sign_config(struct sign *sign)
{
    pthread_mutex_lock(&sign->lock);
    const struct config *config = config_retain(sign->config);
    pthread_mutex_unlock(&sign->lock);
    return config;
}

struct store *sign_store(struct sign *sign)
{
    return sign->store;
}

bool sign_is_accepting(struct sign *sign, struct problem *problem)
{
    return !sign->stopping || problem_stopping(problem);
}

static void adopt(struct sign *sign, const struct config *config)
{
    pthread_mutex_lock(&sign->lock);
    const struct config *old = sign->config;
    sign->config = config_retain(config);
    pthread_mutex_unlock(&sign->lock);
    if (old)
        config_release(old);
}

/* New displays join the list switched off, so that a failure here changes nothing that shows. */
static bool add_displays(struct sign *sign, const struct config *config, struct problem *problem)
{
    for (size_t i = 0; i < config->display_count; i++) {
        const char *name = config->displays[i].name;
        if (find_any(sign, name))
            continue;
        _Atomic(struct display *) *end = &sign->displays;
        while (*end)
            end = &(*end)->next;
        *end = display_new(sign, name, problem);
        if (!*end)
            return problem_prefix(problem, "display %s", name);
    }
    return true;
}

/*
 * A panel may pass from one display to another, as in a renaming. So those that change wires stop
 * first, and then all rest from the last refresh of any. Returns its end, or -1.
 */
static int64_t pause_rewired(struct sign *sign, const struct config *config)
{
    int64_t last_boot = -1;
    for (struct display *display = sign->displays; display; display = display->next) {
        pthread_mutex_lock(&display->turn);
        if (display_changes_wires(display, config)) {
            display_pause(display);
            const struct display_record *record = &display->situation.record;
            if (display->settings && display->settings->panel.bus->has_wires && record->attempted)
                last_boot = later(last_boot, record->attempt_boot);
        }
        pthread_mutex_unlock(&display->turn);
    }
    return last_boot;
}

static void configure_displays(struct sign *sign, const struct config *config)
{
    const int64_t last_boot = pause_rewired(sign, config);
    for (struct display *display = sign->displays; display; display = display->next) {
        pthread_mutex_lock(&display->turn);
        if (display->paused && last_boot >= 0) {
            record_inherit_rest(&display->situation.record, last_boot);
            display->record_unsaved = true;
        }
        display_configure(display, config);
        library_load_playlist(display);
        display_update(display);
        pthread_mutex_unlock(&display->turn);
    }
    /* Only now has each let go of its old lines. */
    for (struct display *display = sign->displays; display; display = display->next) {
        pthread_mutex_lock(&display->turn);
        display_resume(display);
        pthread_mutex_unlock(&display->turn);
    }
}

static void take_up_backup(struct sign *sign)
{
    struct problem problem;
    for (struct display *display = sign->displays; display; display = display->next) {
        pthread_mutex_lock(&display->turn);
        display_pause(display);
    }
    const bool restored = store_apply_restore(sign->store, &problem);
    if (!restored)
        log_error("%s", problem.detail);
    for (struct display *display = sign->displays; display; display = display->next) {
        if (restored && !display_load(display, &problem))
            log_error("display %s: %s", display->name, problem.detail);
        display_resume(display);
        pthread_mutex_unlock(&display->turn);
    }
}

bool sign_reload(struct sign *sign, const struct config *config, struct problem *problem)
{
    struct declared *declared = NULL;
    library_hold(sign->library);
    const bool ok =
        declared_load(config, &declared, problem) && add_displays(sign, config, problem);
    if (ok) {
        library_adopt(sign->library, config, declared);
        adopt(sign, config);
        worker_set_limits(sign->worker, &config->limits.render);
        sources_configure(sign->sources, config);
        if (store_has_restore(sign->store))
            take_up_backup(sign);
        configure_displays(sign, config);
    }
    library_release(sign->library);
    if (!ok)
        declared_free(declared);
    return ok;
}

struct sign *sign_open(const struct config *config, struct problem *problem)
{
    struct sign *sign = calloc(1, sizeof *sign);
    if (!sign) {
        problem_no_memory(problem);
        return NULL;
    }
    pthread_mutex_init(&sign->lock, NULL);
    pthread_mutex_init(&sign->events.lock, NULL);
    clock_boot_id(sign->boot_id);
    spool_use_directory(config->server.state_dir);
    adopt(sign, config);

    sign->store = store_open(config->server.state_dir, problem);
    sign->worker = sign->store ? worker_new(&config->limits.render) : NULL;
    sign->sources = sign->worker ? sources_new(config, sign->store, sign->worker) : NULL;
    sign->library =
        sign->sources ? library_new(config, sign->store, sign->worker, sign->sources) : NULL;
    sign->composer =
        sign->library ? composer_new(sign->library, sign->worker, sign->sources) : NULL;
    if (sign->store && !sign->composer)
        problem_no_memory(problem);
    if (sign->composer && sign_reload(sign, config, problem))
        return sign;
    sign_close(sign);
    return NULL;
}

bool sign_is_alive(struct sign *sign)
{
    const int64_t now = clock_boot_ms();
    for (struct display *display = sign->displays; display; display = display->next)
        if (now > display->stuck_boot)
            return false;
    return true;
}

void sign_stop(struct sign *sign)
{
    sign->stopping = true;
    if (sign->composer)
        composer_stop(sign->composer);
    for (struct display *display = sign->displays; display; display = display->next)
        display_wake(display);
}

void sign_close(struct sign *sign)
{
    sign_stop(sign);
    for (struct display *display = sign->displays; display; display = display->next)
        pthread_join(display->thread, NULL);
    for (struct display *display = sign->displays, *next; display; display = next) {
        next = display->next;
        display_free(display);
    }
    composer_free(sign->composer);
    library_free(sign->library);
    if (sign->sources)
        sources_free(sign->sources);
    if (sign->worker)
        worker_free(sign->worker);
    store_close(sign->store);
    config_release(sign->config);
    free(sign);
}
