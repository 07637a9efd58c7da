#include "schedule/playlist.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/json.h"
#include "base/render_options.h"
#include "base/spelling.h"
#include "schedule/queue.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DEFAULT_DURATION_MS (15 * MINUTE_MS)

enum key {
    KEY_DASHBOARD,
    KEY_ASSET,
    KEY_DURATION,
    KEY_PRIORITY,
    KEY_DAYS,
    KEY_FROM,
    KEY_UNTIL,
    KEY_START_DATE,
    KEY_END_DATE
};
static const char *const item_keys[] = {"dashboard", "asset", "duration",   "priority", "days",
                                        "from",      "until", "start_date", "end_date", NULL};
static const char *const day_names[] = {"monday", "tuesday",  "wednesday", "thursday",
                                        "friday", "saturday", "sunday",    NULL};

/* Any start of a day's name that has two letters or more. */
static bool parse_weekday(char *text, int *day, struct problem *problem)
{
    const char *word = text_trim(text);
    for (*day = 0; day_names[*day]; ++*day)
        if (strlen(word) >= 2 && strncasecmp(word, day_names[*day], strlen(word)) == 0)
            return true;
    return spelling_unknown(problem, PROBLEM_UNUSABLE, "day", word, day_names);
}

/* "mon", "Mon-Fri", "sat, sun", "weekdays"... */
static bool add_weekdays(const char *text, unsigned *weekdays, struct problem *problem)
{
    static const char *const groups[] = {"weekdays", "weekend", "weekends", "daily", NULL};
    static const unsigned group_days[] = {0x1f, 0x60, 0x60, EVERY_WEEKDAY};
    char copy[128], *rest = copy;
    text_copy(copy, sizeof copy, text);
    for (char *range; (range = strsep(&rest, ","));) {
        const int group = text_choice(range, groups);
        if (group >= 0) {
            *weekdays |= group_days[group];
            continue;
        }
        int day, last;
        if (!parse_weekday(strsep(&range, "-"), &day, problem))
            return false;
        last = day;
        if (range && !parse_weekday(range, &last, problem))
            return false;
        for (*weekdays |= 1U << last; day != last; day = (day + 1) % 7)
            *weekdays |= 1U << day;
    }
    return true;
}

static bool parse_days(const json_t *value, unsigned *weekdays, struct problem *problem)
{
    *weekdays = 0;
    const size_t count = json_is_array(value) ? json_array_size(value) : 1;
    for (size_t i = 0; i == 0 || i < count; i++) {
        const char *text =
            json_string_value(json_is_array(value) ? json_array_get(value, i) : value);
        if (!text)
            return problem_set(problem, PROBLEM_UNUSABLE,
                               "give days such as [\"mon\", \"fri\"], or leave the key out");
        if (!add_weekdays(text, weekdays, problem))
            return false;
    }
    return true;
}

/* "08:00", "8:00:30", "24:00", "6:30 pm". */
static bool parse_time_of_day(const char *text, int *seconds, struct problem *problem)
{
    static const char *const halves[] = {"", "am", "pm", NULL};
    char copy[32];
    text_copy(copy, sizeof copy, text);
    char *rest = text_trim(copy);
    char *suffix = rest + strspn(rest, "0123456789:.");
    const int half = text_choice(suffix, halves);
    *suffix = '\0';

    int64_t parts[3] = {0};
    int count = 0;
    bool valid = half >= 0;
    for (const char *part; valid && (part = strsep(&rest, ":.")); count++)
        valid = count < 3 && (count == 0 || strlen(part) == 2) &&
                text_to_integer(part, 0, count == 0 && half ? 12 : 59, &parts[count]);
    const int64_t hour = half > 0 ? parts[0] % 12 + (half - 1) * 12 : parts[0];
    *seconds = (int)(hour * 3600 + parts[1] * 60 + parts[2]);
    return (valid && (count > 1 || half) && *seconds <= 24 * 3600) ||
           problem_set(problem, PROBLEM_UNUSABLE,
                       "\"%.40s\" is not a time of day; write it as \"08:00\" or \"18:30\"", text);
}

/* "12-24", or ISO 8601's "--12-24". */
static bool parse_yearly_date(const char *text, int *date)
{
    static const int month_lengths[] = {31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    char copy[32];
    text_copy(copy, sizeof copy, text);
    char *rest = text_trim(copy);
    rest += strncmp(rest, "--", 2) == 0 ? 2 : 0;
    int64_t month, day;
    if (!text_to_integer(strsep(&rest, "-"), 1, 12, &month) || !rest ||
        !text_to_integer(rest, 1, month_lengths[month - 1], &day))
        return false;
    *date = (int)YEARLY_DATE(month, day);
    return true;
}

/* Sets `day`, or `yearly` for a date with no year. */
static bool parse_date(const char *text, int64_t *day, int *yearly, struct problem *problem)
{
    int64_t wall;
    if (parse_yearly_date(text, yearly))
        return true;
    if (strchr(text, ':') || !calendar_parse_time(text, &wall, problem))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "\"%.40s\" is not a date; write it as \"2026-12-24\", or as \"12-24\" "
                           "for every year",
                           text);
    const struct civil_time date = calendar_local(wall);
    *day = calendar_day_number(date.year, date.month, date.day);
    return true;
}

static bool check_dates(const struct window *window, struct problem *problem)
{
    const struct window always = window_always();
    const bool has_year =
        window->first_day != always.first_day || window->last_day != always.last_day;
    if (has_year &&
        (window->first_date != always.first_date || window->last_date != always.last_date))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "give a year in both start_date and end_date, or in neither");
    return window->last_day >= window->first_day ||
           problem_set(problem, PROBLEM_UNUSABLE, "it lies before start_date");
}

static bool parse_name(struct playlist_item *item, enum key key, const char *text,
                       struct problem *problem)
{
    char copy[2 * NAME_MAX_LENGTH];
    if (item->name[0])
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "an item shows a dashboard or an asset, not both");
    text_copy(copy, sizeof copy, text);
    const char *name = text_trim(copy);
    item->is_dashboard = key == KEY_DASHBOARD;
    return text_check_name(name, item_keys[key], problem) &&
           text_copy(item->name, sizeof item->name, name);
}

static bool parse_option(struct playlist_item *item, const char *name, const char *text,
                         struct problem *problem)
{
    if (text_choice(name, render_option_names) < 0) {
        const char *const nearest[] = {spelling_nearest(name, item_keys),
                                       spelling_nearest(name, render_option_names), NULL};
        return spelling_unknown(problem, PROBLEM_UNUSABLE, "key", name,
                                (const char *const[]){spelling_nearest(name, nearest), NULL});
    }
    struct render_options options = render_options_default();
    if (!item->options)
        item->options = json_object();
    return render_options_set(&options, name, text, problem) &&
           (json_object_set_new(item->options, name, json_string(text)) == 0 ||
            problem_no_memory(problem));
}

static bool parse_member(struct playlist_item *item, const char *name, const json_t *value,
                         struct problem *problem)
{
    const int key = text_choice(name, item_keys);
    char scratch[32];
    const char *text = json_scalar_text(value, scratch);
    if (key >= 0 && json_is_null(value))
        return true;
    item->has_window |= key >= KEY_DAYS;
    if (key == KEY_DAYS)
        return parse_days(value, &item->window.weekdays, problem);
    if (!text && key >= 0)
        return problem_set(problem, PROBLEM_UNUSABLE, "it must be text");

    switch (key) {
    case KEY_DASHBOARD:
    case KEY_ASSET:
        return parse_name(item, (enum key)key, text, problem);
    case KEY_DURATION:
        return calendar_parse_duration(text, &item->duration_ms, problem) &&
               (item->duration_ms >= SECOND_MS ||
                problem_set(problem, PROBLEM_UNUSABLE, "a duration is at least 1s"));
    case KEY_PRIORITY:
        return priority_parse(text, &item->priority, problem);
    case KEY_FROM:
        return parse_time_of_day(text, &item->window.from, problem) &&
               (item->window.from < 24 * 3600 ||
                problem_set(problem, PROBLEM_UNUSABLE, "a day starts at \"00:00\""));
    case KEY_UNTIL:
        return parse_time_of_day(text, &item->window.until, problem);
    case KEY_START_DATE:
        return parse_date(text, &item->window.first_day, &item->window.first_date, problem);
    case KEY_END_DATE:
        return parse_date(text, &item->window.last_day, &item->window.last_date, problem);
    default:
        return parse_option(item, name, text ? text : "", problem);
    }
}

bool playlist_blame(struct problem *problem, int item, const char *key)
{
    char path[sizeof problem->path];
    snprintf(path, sizeof path, "$.items[%d]%s%.80s", item, key[0] ? "." : "", key);
    text_copy(problem->path, sizeof problem->path, path);
    problem->status = PROBLEM_UNUSABLE;
    return problem_prefix(problem, "%s", path);
}

static bool parse_item(struct playlist_item *item, int index, json_t *object,
                       struct problem *problem)
{
    const char *key;
    json_t *value;
    item->window = window_always();
    item->priority = PRIORITY_DEFAULT;
    item->duration_ms = DEFAULT_DURATION_MS;
    json_object_foreach (object, key, value)
        if (!parse_member(item, key, value, problem))
            return playlist_blame(problem, index, key);
    if (!item->name[0]) {
        problem_set(problem, PROBLEM_UNUSABLE,
                    "an item names what it shows: {\"dashboard\": NAME} or {\"asset\": NAME}");
        return playlist_blame(problem, index, "");
    }
    return check_dates(&item->window, problem) || playlist_blame(problem, index, "end_date");
}

bool playlist_parse(const json_t *document, struct playlist *playlist, struct problem *problem)
{
    /* A reply's "warnings" and "declared" may come back with the playlist. */
    static const char *const root_keys[] = {"items", "warnings", "declared", NULL};
    const json_t *items = NULL;
    const char *key;
    json_t *value;
    *playlist = (struct playlist){0};
    json_object_foreach ((json_t *)document, key, value) {
        const int known = text_choice(key, root_keys);
        if (known < 0)
            return spelling_unknown(problem, PROBLEM_UNUSABLE, "playlist key", key,
                                    (const char *const[]){"items", NULL});
        items = known == 0 ? value : items;
    }
    if (!json_is_array(items))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "a playlist is {\"items\": [{\"dashboard\": NAME}, ...]}");
    const size_t count = json_array_size(items);
    if (count > MOST_ITEMS)
        return problem_set(problem, PROBLEM_TOO_LARGE,
                           "the playlist has %zu items, and %d is the most", count, MOST_ITEMS);
    playlist->items = calloc(count + 1, sizeof *playlist->items);
    if (!playlist->items)
        return problem_no_memory(problem);
    playlist->count = (int)count;
    for (int i = 0; i < playlist->count; i++)
        if (!parse_item(&playlist->items[i], i, json_array_get(items, (size_t)i), problem))
            return false;
    return true;
}

void playlist_free(struct playlist *playlist)
{
    for (int i = 0; i < playlist->count; i++)
        json_decref(playlist->items[i].options);
    free(playlist->items);
    *playlist = (struct playlist){0};
}

int playlist_find(const struct playlist *playlist, bool is_dashboard, const char *name)
{
    for (int i = 0; i < playlist->count; i++)
        if (playlist->items[i].is_dashboard == is_dashboard &&
            strcmp(playlist->items[i].name, name) == 0)
            return i;
    return -1;
}
