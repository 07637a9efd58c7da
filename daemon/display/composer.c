/* Renders a playlist item on a thread of its own, as its sources may be slow. */
#include "display/display.h"

#include "base/thread.h"

#include <stdio.h>
#include <string.h>

static void note_failure(struct display *display, const struct problem *problem)
{
    const struct moment now = moment_now();
    struct situation *situation = &display->situation;
    char warning[NOTE_SIZE];
    snprintf(warning, sizeof warning, "the %s \"%s\" cannot be shown: %.400s",
             display->composer.item.is_dashboard ? "dashboard" : "asset",
             display->composer.item.name, problem->detail);
    if (strcmp(warning, display->playlist_warning) != 0 && !display->sign->stopping)
        log_warning("display %s: %s", display->name, warning);
    text_copy(display->playlist_warning, sizeof display->playlist_warning, warning);
    text_copy(display->composer.failed, sizeof display->composer.failed,
              display->composer.item.name);
    policy_composed(situation, 0, &now);
}

static void *compose(void *argument)
{
    struct display *display = argument;
    const struct playlist_item *item = &display->composer.item;
    const struct target *target = &display->composer.target;
    struct rendering result = {0};
    struct problem problem;
    struct content content = CONTENT_EMPTY;
    const bool ok = (item->is_dashboard ? content_of_dashboard : content_of_asset)(
                        display->sign->library, item->name, &content, &problem) &&
                    compose_content(display->sign->composer, target, &content, item->options,
                                    &result, &problem);

    pthread_mutex_lock(&display->turn);
    struct composition *composition = &display->situation.composition;
    if (composition->state == COMPOSITION_RUNNING)
        display_watch_sources(display, item->name, content.sources);
    if (composition->state == COMPOSITION_RUNNING && ok) {
        composition->state = COMPOSITION_READY;
        composition->frame = result.frame.hash;
        display->composer.result = result;
        source_set_release(display->composer.sources);
        display->composer.sources = source_set_retain(content.sources);
        result = (struct rendering){0};
        if (strcmp(display->composer.failed, item->name) == 0)
            display->playlist_warning[0] = '\0';
    } else if (composition->state == COMPOSITION_RUNNING) {
        note_failure(display, &problem);
    }
    display->composer.finished = true;
    pthread_mutex_unlock(&display->turn);
    rendering_free(&result);
    content_free(&content);
    display_wake(display);
    return NULL;
}

static void release_inputs(struct display *display)
{
    target_free(&display->composer.target);
    json_decref(display->composer.item.options);
    display->composer.item.options = NULL;
}

void display_compose(struct display *display, const struct decision *decision)
{
    const struct moment now = moment_now();
    policy_compose(&display->situation, decision, &now);
    rendering_free(&display->composer.result);
    display->composer.item = display->situation.playlist.items[decision->item];
    display->composer.item.options = json_deep_copy(display->composer.item.options);
    display->composer.target = target_new(display->config, display->settings);
    display->composer.finished = false;

    struct problem problem;
    display->composer.started =
        thread_start(&display->composer.thread, "composer", compose, display, &problem);
    if (!display->composer.started) {
        release_inputs(display);
        note_failure(display, &problem);
    }
}

void display_collect_composer(struct display *display, bool wait)
{
    if (!display->composer.started || (!display->composer.finished && !wait))
        return;
    pthread_mutex_unlock(&display->turn);
    pthread_join(display->composer.thread, NULL);
    pthread_mutex_lock(&display->turn);
    display->composer.started = false;
    release_inputs(display);
}

void display_render_again(struct display *display)
{
    policy_render_again(&display->situation);
}

bool display_skip(struct display *display)
{
    const struct moment now = moment_now();
    return policy_skip(&display->situation, &now);
}
