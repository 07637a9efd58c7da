/* Operations on a display as a whole. */
#include "display/operations.h"

#include "base/calendar.h"
#include "base/json.h"
#include "base/version.h"
#include "display/display.h"

#include <stdlib.h>

/* A day of refreshes at the panel's own pace is 480. */
#define LONGEST_TIMELINE 1500

/* In the order of the configuration. */
static json_t *describe_each(struct sign *sign, json_t *(*describe)(struct display *))
{
    const struct config *config = sign_config(sign);
    json_t *all = json_array();
    for (size_t i = 0; i < config->display_count; i++) {
        struct problem ignored;
        struct display *display = sign_find_display(sign, config->displays[i].name, &ignored);
        if (display)
            json_array_append_new(all, describe(display));
    }
    config_release(config);
    return all;
}

json_t *op_list_displays(struct sign *sign)
{
    char zone[128];
    calendar_zone_name(zone, sizeof zone);
    return json_pack("{s:o, s:o, s:o, s:b, s:s}", "displays", describe_each(sign, display_status),
                     "time", json_time_or_null(clock_wall_ms()), "timezone",
                     json_text_or_null(zone), "clock_synchronised", clock_is_synchronised(),
                     "version", EPAPERD_VERSION);
}

static json_t *describe_renders(struct sign *sign)
{
    const struct render_statistics renders = composer_statistics(sign->composer);
    json_t *buckets = json_array();
    for (size_t i = 0; i < RENDER_BUCKETS; i++)
        json_array_append_new(buckets, json_pack("{s:f, s:I}", "le", render_bucket_bounds[i],
                                                 "count", (json_int_t)renders.buckets[i]));
    return json_pack("{s:I, s:I, s:f, s:o}", "count", (json_int_t)renders.count, "failures",
                     (json_int_t)renders.failures, "seconds", renders.seconds, "buckets", buckets);
}

json_t *op_get_statistics(struct sign *sign)
{
    return json_pack("{s:o, s:o, s:o}", "displays", describe_each(sign, display_statistics),
                     "renders", describe_renders(sign), "sources",
                     sources_statistics(sign->sources));
}

static json_t *status_of(struct display *display, struct problem *problem)
{
    json_t *status = display_status(display);
    if (!status)
        problem_no_memory(problem);
    return status;
}

json_t *op_get_display(struct sign *sign, const char *name, struct problem *problem)
{
    struct display *display = sign_find_display(sign, name, problem);
    return display ? status_of(display, problem) : NULL;
}

static bool read_glass(struct display *display, struct frame *frame, struct problem *problem)
{
    const struct model *model = display->settings->panel.model;
    return frame_create(frame, model->width, model->height, problem) &&
           (wired_panel_glass(display->panel, frame->pixels) ||
            problem_set(problem, PROBLEM_NOT_FOUND,
                        "only a simulated display has glass.png; screen.png has what \"%s\" was "
                        "last sent",
                        display->name));
}

static bool picture_of(struct sign *sign, const char *name,
                       bool (*read)(struct display *, struct frame *, struct problem *),
                       struct buffer *png, struct problem *problem)
{
    struct display *display = display_enter(sign, name, problem);
    if (!display)
        return false;
    struct frame frame = {0};
    const struct palette palette = display->settings->palette;
    bool ok = read(display, &frame, problem);
    display_leave(display);
    ok = ok && frame_to_png(&frame, &palette, png, problem);
    frame_free(&frame);
    return ok;
}

bool op_get_screen(struct sign *sign, const char *name, struct buffer *png, struct problem *problem)
{
    return picture_of(sign, name, display_screen, png, problem);
}

bool op_get_glass(struct sign *sign, const char *name, struct buffer *png, struct problem *problem)
{
    return picture_of(sign, name, read_glass, png, problem);
}

static json_t *describe_step(const struct display *display, const struct planned *step,
                             const struct moment *now)
{
    const struct playlist_item *item =
        step->item >= 0 ? &display->situation.playlist.items[step->item] : NULL;
    char reason[NOTE_SIZE];
    display_explain(display, step, reason, sizeof reason);
    return json_pack("{s:o, s:s, s:s, s:o, s:s?, s:s?}", "at",
                     json_time_or_null(wall_time_of(now, step->at_boot)), "cause",
                     cause_names[step->cause], "reason", reason, "job",
                     step->job ? json_integer(step->job) : json_null(), "dashboard",
                     item && item->is_dashboard ? item->name : NULL, "asset",
                     item && !item->is_dashboard ? item->name : NULL);
}

json_t *op_get_timeline(struct sign *sign, const char *name, struct problem *problem)
{
    struct display *display = display_enter(sign, name, problem);
    if (!display)
        return NULL;
    const struct moment now = moment_now();
    const struct situation *situation = &display->situation;
    struct planned *plan = calloc(LONGEST_TIMELINE, sizeof *plan);
    const size_t count =
        plan ? forecast(situation, situation->record.refreshing ? &display->under_way : NULL, &now,
                        now.boot + DAY_MS, plan, LONGEST_TIMELINE)
             : 0;
    json_t *steps = plan ? json_array() : NULL;
    for (size_t i = 0; i < count; i++)
        if (plan[i].draws)
            json_array_append_new(steps, describe_step(display, &plan[i], &now));
    display_leave(display);
    free(plan);
    json_t *timeline = json_pack("{s:o}", "timeline", steps);
    if (!timeline)
        problem_no_memory(problem);
    return timeline;
}

/* Changes a display's record: durably, or not at all. */
typedef bool record_change(struct display *display, struct problem *problem);

static json_t *change_record(struct sign *sign, const char *name, record_change *change,
                             struct problem *problem)
{
    struct display *display = display_enter(sign, name, problem);
    if (!display)
        return NULL;
    const struct display_record record = display->situation.record;
    const struct composition composition = display->situation.composition;
    bool ok = change(display, problem);
    display->record_unsaved |= ok;
    ok = ok && display_save(display, NULL, NULL, problem);
    if (!ok) {
        display->situation.record = record;
        display->situation.composition = composition;
    }
    display_settle(display);
    display_leave(display);
    return ok ? status_of(display, problem) : NULL;
}

static bool is_unparked(const struct display *display, struct problem *problem)
{
    return !display->situation.record.parked ||
           problem_set(problem, PROBLEM_CONFLICT, "the display \"%s\" is parked; unpark it first",
                       display->name);
}

static bool skip(struct display *display, struct problem *problem)
{
    return is_unparked(display, problem) &&
           (display_skip(display) ||
            problem_set(problem, PROBLEM_CONFLICT, "the display \"%s\" has no playlist%s",
                        display->name,
                        display->situation.playlist.count ? " item for this time" : ""));
}

static bool clean(struct display *display, struct problem *problem)
{
    policy_clean(&display->situation);
    return is_unparked(display, problem);
}

static bool park(struct display *display, struct problem *problem)
{
    (void)problem;
    policy_park(&display->situation, true);
    return true;
}

static bool unpark(struct display *display, struct problem *problem)
{
    (void)problem;
    policy_park(&display->situation, false);
    return true;
}

json_t *op_next(struct sign *sign, const char *name, struct problem *problem)
{
    json_t *status = op_get_display(sign, name, problem);
    const bool pinned = json_member_text(status, "pinned", NULL);
    json_decref(status);
    return pinned ? op_pin(sign, name, NULL, problem) : change_record(sign, name, skip, problem);
}

json_t *op_clean(struct sign *sign, const char *name, struct problem *problem)
{
    return change_record(sign, name, clean, problem);
}

json_t *op_park(struct sign *sign, const char *name, bool parked, struct problem *problem)
{
    return change_record(sign, name, parked ? park : unpark, problem);
}
