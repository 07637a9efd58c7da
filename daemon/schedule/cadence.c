#include "schedule/cadence.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/text.h"
#include "schedule/moment.h"

#include <string.h>

#define ALL_HOURS ((UINT64_C(1) << 24) - 1)
/* The 29th of February can be eight years away. */
#define DAYS_TO_SEARCH (8 * 366 + 1)

static const char *const month_names[] = {"jan", "feb", "mar", "apr", "may", "jun", "jul",
                                          "aug", "sep", "oct", "nov", "dec", NULL};
static const char *const weekday_names[] = {"sun", "mon", "tue", "wed", "thu", "fri", "sat", NULL};

static const struct field {
    const char *name;
    int least, most;
    const char *const *words;
} fields[] = {
    {"minute", 0, 59, NULL},
    {"hour", 0, 23, NULL},
    {"day", 1, 31, NULL},
    {"month", 1, 12, month_names},
    {"weekday", 0, 7, weekday_names},
};

static bool has(uint64_t set, int member)
{
    return set >> member & 1;
}

static bool parse_value(const struct field *field, const char *text, int64_t *value)
{
    const int word = field->words ? text_choice(text, field->words) : -1;
    *value = field->least + word;
    return word >= 0 || text_to_integer(text, field->least, field->most, value);
}

/* One part of a list: "*", "5" or "1-5", each with an optional "/step". */
static bool parse_range(const struct field *field, char *text, uint64_t *set)
{
    char *range = strsep(&text, "/");
    const char *first = strsep(&range, "-");
    int64_t from = field->least, to = field->most, step = 1;
    if (text && !text_to_integer(text, 1, field->most + 1, &step))
        return false;
    if (range || strcmp(first, "*") != 0) {
        if (!parse_value(field, first, &from) || (range && !parse_value(field, range, &to)))
            return false;
        if (!range && !text)
            to = from;
    }
    if (field->words == weekday_names && to == 0 && from > 0)
        to = 7;
    for (int64_t value = from; value <= to; value += step)
        *set |= UINT64_C(1) << value;
    return from <= to;
}

static bool parse_cron(char *text, struct cadence *cadence, struct problem *problem)
{
    uint64_t *const sets[] = {&cadence->minutes, &cadence->hours, &cadence->days, &cadence->months,
                              &cadence->weekdays};
    char *rest, *words[COUNT_OF(fields)];
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        words[i] = strtok_r(i == 0 ? text : NULL, " \t", &rest);
    if (!words[4] || strtok_r(NULL, " \t", &rest))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "write an interval such as \"5m\", or the five fields of cron (minute "
                           "hour day month weekday) such as \"0 7 * * mon-fri\"");
    cadence->either_day = words[2][0] != '*' && words[4][0] != '*';
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        for (char *part; (part = strsep(&words[i], ","));)
            if (!parse_range(&fields[i], part, sets[i]))
                return problem_set(problem, PROBLEM_UNUSABLE,
                                   "cron's %s takes *, values from %d to %d, rising ranges, lists "
                                   "and /steps",
                                   fields[i].name, fields[i].least, fields[i].most);
    cadence->weekdays |= cadence->weekdays >> 7;
    return cadence_next(cadence, 0) < NEVER ||
           problem_set(problem, PROBLEM_UNUSABLE, "no such date exists");
}

bool cadence_parse(const char *text, struct cadence *cadence, struct problem *problem)
{
    static const char *const shorthands[] = {"@hourly",  "@daily",  "@midnight", "@weekly",
                                             "@monthly", "@yearly", NULL};
    static const char *const meanings[] = {"0 * * * *", "0 0 * * *", "0 0 * * *",
                                           "0 0 * * 0", "0 0 1 * *", "0 0 1 1 *"};
    *cadence = (struct cadence){0};
    const int shorthand = text_choice(text, shorthands);
    char copy[256];
    bool ok;
    if (calendar_parse_duration(text, &cadence->interval_ms, problem))
        ok = cadence->interval_ms >= SECOND_MS ||
             problem_set(problem, PROBLEM_UNUSABLE, "an interval is at least 1s");
    else if (!text_copy(copy, sizeof copy, shorthand >= 0 ? meanings[shorthand] : text))
        ok = problem_set(problem, PROBLEM_UNUSABLE, "it is too long");
    else
        ok = parse_cron(copy, cadence, problem);
    return ok || problem_prefix(problem, "refresh \"%.80s\"", text);
}

static bool fires_on(const struct cadence *cadence, const struct civil_time *date)
{
    const bool day = has(cadence->days, date->day);
    const bool weekday = has(cadence->weekdays, (date->weekday + 1) % 7);
    return has(cadence->months, date->month) &&
           (cadence->either_day ? day || weekday : day && weekday);
}

/* What runs every hour goes on through an hour that repeats; a set time of day fires once. */
static int64_t next_within_an_hour(const struct cadence *cadence, int64_t after)
{
    const int minute = calendar_local(after).minute;
    int ahead = 1;
    while (!has(cadence->minutes, (minute + ahead) % 60))
        ahead++;
    const int64_t tick = after - after % MINUTE_MS + ahead * MINUTE_MS;
    const struct civil_time date = calendar_local(tick);
    return fires_on(cadence, &date) ? tick : NEVER;
}

static int64_t next_of_cron(const struct cadence *cadence, int64_t after)
{
    const int64_t soon = cadence->hours == ALL_HOURS ? next_within_an_hour(cadence, after) : NEVER;
    if (soon < NEVER)
        return soon;
    const struct civil_time now = calendar_local(after);
    const int64_t today = calendar_day_number(now.year, now.month, now.day);
    for (int64_t day = today; day < today + DAYS_TO_SEARCH; day++) {
        struct civil_time time = calendar_from_day_number(day);
        if (!fires_on(cadence, &time))
            continue;
        for (int minute = day == today ? now.hour * 60 + now.minute : 0; minute < 24 * 60;
             minute++) {
            time.minute = minute;
            if (has(cadence->hours, minute / 60) && has(cadence->minutes, minute % 60) &&
                calendar_instant(&time) > after)
                return calendar_instant(&time);
        }
    }
    return NEVER;
}

/* Intervals count from local midnight; those over a day, from a Monday's. */
static int64_t next_of_interval(int64_t interval, int64_t after)
{
    const struct civil_time now = calendar_local(after);
    /* Local times here count from Monday, 29 December 1969, so none is negative in any zone. */
    const int64_t lead_days = 3, start = after + now.utc_offset * SECOND_MS + lead_days * DAY_MS;
    for (int64_t local = start;;) {
        const int64_t origin = interval > DAY_MS ? 0 : local - local % DAY_MS;
        local = origin + ((local - origin) / interval + 1) * interval;
        if (interval <= DAY_MS)
            local = earlier(local, origin + DAY_MS);
        if (interval <= HOUR_MS)
            return after + local - start;
        struct civil_time time = calendar_from_day_number(local / DAY_MS - lead_days);
        time.second = (int)(local % DAY_MS / SECOND_MS);
        if (calendar_instant(&time) > after)
            return calendar_instant(&time);
    }
}

int64_t cadence_next(const struct cadence *cadence, int64_t after_wall)
{
    if (cadence->interval_ms > 0)
        return next_of_interval(cadence->interval_ms, after_wall);
    return cadence->minutes ? next_of_cron(cadence, after_wall) : NEVER;
}

int64_t cadence_shortest_gap(const struct cadence *cadence)
{
    if (cadence->interval_ms > 0)
        return cadence->interval_ms;
    int64_t shortest = NEVER;
    for (int minute = 0, previous = -1; minute < 48 * 60; minute++) {
        if (!has(cadence->hours, minute / 60 % 24) || !has(cadence->minutes, minute % 60))
            continue;
        if (previous >= 0)
            shortest = earlier(shortest, (minute - previous) * MINUTE_MS);
        previous = minute;
    }
    return shortest;
}
