#include "render/sources/calendar/walk.h"

#include "base/calendar.h"
#include "render/sources/calendar/moment.h"

#define HOUR_SECONDS 3600

/* The readings in one period of a rule: each of the days at each of the times, in order. */
struct period {
    int64_t days[SET_REACH];
    int64_t day_count;
    struct {
        int values[60];
        int64_t count;
    } of_day[BY_HOUR + 1];
};

struct month {
    int year, number;
    int64_t first, length, year_first, year_length; /* in days */
};

static int64_t modulo(int64_t value, int64_t divisor)
{
    return (value % divisor + divisor) % divisor;
}

static int64_t weekday_of(int64_t day)
{
    return modulo(day + 3, 7);
}

static int64_t week_start(const struct rule *rule, int64_t day)
{
    return day - modulo(weekday_of(day) - rule->week_start, 7);
}

static int64_t month_index(int64_t clock)
{
    const struct civil_time date = calendar_from_day_number(clock_day(clock));
    return (int64_t)date.year * 12 + date.month - 1;
}

static int64_t month_start(int64_t index)
{
    return calendar_day_number((int)((index - modulo(index, 12)) / 12), (int)modulo(index, 12) + 1,
                               1);
}

static struct month month_at(int64_t index)
{
    const int64_t january = index - modulo(index, 12);
    const int64_t first = month_start(index), year_first = month_start(january);
    return (struct month){(int)(january / 12),
                          (int)(index - january) + 1,
                          first,
                          month_start(index + 1) - first,
                          year_first,
                          month_start(january + 12) - year_first};
}

/* `index` counts from 0, and the set from 1 or from -1. */
static bool has_place(const struct number_set *set, int64_t index, int64_t count)
{
    return set_has(set, index + 1) || set_has(set, index - count);
}

static bool allows_place(const struct number_set *set, int64_t index, int64_t count)
{
    return !set->given || has_place(set, index, count);
}

/* Week 1 is the one that has January 4. */
static bool allows_week(const struct rule *rule, int year, int64_t day)
{
    if (!rule->by[BY_WEEK].given)
        return true;
    int64_t next = week_start(rule, calendar_day_number(year + 2, 1, 4)), first;
    for (year++; (first = week_start(rule, calendar_day_number(year, 1, 4))) > day; year--)
        next = first;
    return has_place(&rule->by[BY_WEEK], (day - first) / 7, (next - first) / 7);
}

static bool allows_weekday(const struct rule *rule, const struct month *month, int64_t day)
{
    const struct number_set *which = &rule->weekdays[weekday_of(day)];
    if (!rule->has_weekdays || set_has(which, 0) || (which->given && rule->frequency < MONTHLY))
        return true;
    const bool in_month = rule->frequency == MONTHLY || rule->by[BY_MONTH].given;
    const int64_t passed = day - (in_month ? month->first : month->year_first);
    const int64_t left = (in_month ? month->length : month->year_length) - passed - 1;
    return has_place(which, passed / 7, passed / 7 + 1 + left / 7);
}

static void find_days(const struct rule *rule, int64_t first, int64_t end, struct period *period)
{
    period->day_count = 0;
    for (int64_t index = month_index(first * DAY_SECONDS), day = first; day < end; index++) {
        const struct month month = month_at(index);
        if (!allows_place(&rule->by[BY_MONTH], month.number - 1, 12))
            day = month.first + month.length;
        for (; day < end && day < month.first + month.length; day++)
            if (allows_place(&rule->by[BY_MONTH_DAY], day - month.first, month.length) &&
                allows_place(&rule->by[BY_YEAR_DAY], day - month.year_first, month.year_length) &&
                allows_weekday(rule, &month, day) && allows_week(rule, month.year, day))
                period->days[period->day_count++] = day;
    }
}

static const int64_t unit_seconds[] = {1, 60, HOUR_SECONDS, DAY_SECONDS, 7 * DAY_SECONDS};

static int time_part(int64_t clock, enum rule_part part)
{
    return (int)(modulo(clock, unit_seconds[part + 1]) / unit_seconds[part]);
}

/* A unit shorter than the period takes the rule's values; any other is the period's own. */
static void find_times(const struct rule *rule, int64_t begin, struct period *period)
{
    for (enum rule_part part = BY_SECOND; part <= BY_HOUR; part++) {
        const struct number_set *set = &rule->by[part];
        const bool is_fixed = (int)part >= (int)rule->frequency;
        const int first = is_fixed ? time_part(begin, part) : 0, end = is_fixed ? first + 1 : 60;
        period->of_day[part].count = 0;
        for (int value = first; value < end; value++)
            if (!set->given || set_has(set, value))
                period->of_day[part].values[period->of_day[part].count++] = value;
    }
}

static int64_t reading_at(const struct period *period, int64_t index)
{
    int64_t seconds = 0;
    for (enum rule_part part = BY_SECOND; part <= BY_HOUR; part++) {
        seconds +=
            period->of_day[part].values[index % period->of_day[part].count] * unit_seconds[part];
        index /= period->of_day[part].count;
    }
    return period->days[index] * DAY_SECONDS + seconds;
}

/* Facebook and others write a birthday as FREQ=YEARLY;BYMONTHDAY=7, and mean one month. */
static bool is_birthday(const struct rule *rule, int day)
{
    for (int other = -31; other <= 31; other++)
        if (set_has(&rule->by[BY_MONTH_DAY], other) != (other == day))
            return false;
    return true;
}

/* What a rule leaves open is as in its start. */
static void complete(struct rule *rule, const struct rule_walk *walk)
{
    const struct civil_time start = calendar_from_day_number(clock_day(walk->start));
    struct number_set *by = rule->by;
    for (enum rule_part part = BY_SECOND; part <= BY_HOUR; part++) {
        if (walk->is_date)
            by[part] = (struct number_set){0};
        if (!by[part].given && (int)part < (int)rule->frequency)
            set_add(&by[part], time_part(walk->start, part));
    }
    if (rule->has_weekdays || by[BY_YEAR_DAY].given)
        return;
    const bool names_days = by[BY_MONTH_DAY].given;
    if (!names_days && (rule->frequency == WEEKLY || by[BY_WEEK].given)) {
        rule->has_weekdays = true;
        set_add(&rule->weekdays[start.weekday], 0);
        return;
    }
    if (rule->frequency == YEARLY && !by[BY_MONTH].given &&
        (!names_days || (walk->is_date && is_birthday(rule, start.day))))
        set_add(&by[BY_MONTH], start.month);
    if (!names_days && rule->frequency >= MONTHLY)
        set_add(&by[BY_MONTH_DAY], start.day);
}

/* Periods lie on a line of months, or else of seconds. */
struct line {
    bool of_months;
    int64_t origin, length, stride;
};

static struct line line_of(const struct rule *rule, int64_t start)
{
    struct line line = {.of_months = rule->frequency >= MONTHLY};
    line.length = !line.of_months             ? unit_seconds[rule->frequency]
                  : rule->frequency == YEARLY ? 12
                                              : 1;
    line.origin = line.of_months ? month_index(start) : start;
    line.origin = rule->frequency == WEEKLY ? week_start(rule, clock_day(start)) * DAY_SECONDS
                                            : line.origin - modulo(line.origin, line.length);
    line.stride = line.length * rule->interval;
    return line;
}

/* The last period that begins at or before the clock. */
static int64_t period_at(const struct line *line, int64_t clock)
{
    const int64_t place = line->of_months ? month_index(clock) : clock;
    return place - modulo(place - line->origin, line->stride);
}

/* After a period of hours or less that gave nothing, the first reading that could give more. */
static int64_t next_hope(const struct period *period, int64_t begin)
{
    const int64_t unit = period->day_count == 0                 ? DAY_SECONDS
                         : period->of_day[BY_HOUR].count == 0   ? HOUR_SECONDS
                         : period->of_day[BY_MINUTE].count == 0 ? 60
                                                                : 1;
    return begin - modulo(begin, unit) + unit;
}

/* Returns whether the walk goes on. `count` is of the readings so far. */
static bool visit_period(const struct rule_walk *walk, const struct rule *rule,
                         const struct period *period, int64_t *count)
{
    const struct number_set *positions = &rule->by[BY_POSITION];
    const int64_t total = period->day_count * period->of_day[BY_HOUR].count *
                          period->of_day[BY_MINUTE].count * period->of_day[BY_SECOND].count;
    for (int64_t index = 0; index < total; index++) {
        if (positions->given && index == SET_REACH && total - SET_REACH > index)
            index = total - SET_REACH;
        if (!allows_place(positions, index, total))
            continue;
        const int64_t clock = reading_at(period, index);
        if (--*walk->steps_left < 0 || clock > walk->until)
            return false;
        if (clock < walk->start + walk->start_is_first)
            continue;
        if ((rule->count && ++*count > rule->count) ||
            (clock >= walk->from && !walk->visit(walk->context, clock)))
            return false;
    }
    return true;
}

void rule_walk(const struct rule_walk *walk, const struct rule *given)
{
    struct rule rule = *given;
    struct period period;
    int64_t count = walk->start_is_first;
    complete(&rule, walk);
    const struct line line = line_of(&rule, walk->start);
    const int64_t last = period_at(&line, walk->until);
    /* Years of a daily meeting are skipped in whole periods, unless they must be counted. */
    int64_t at = rule.count ? line.origin : later(line.origin, period_at(&line, walk->from));
    for (; at <= last && *walk->steps_left >= 0; at += line.stride) {
        const int64_t first = line.of_months ? month_start(at) : clock_day(at);
        const int64_t end =
            line.of_months ? month_start(at + line.length) : clock_day(at + line.length - 1) + 1;
        find_days(&rule, first, end, &period);
        find_times(&rule, at, &period);
        const int64_t steps_before = *walk->steps_left;
        if (!visit_period(walk, &rule, &period, &count))
            return;
        *walk->steps_left -= *walk->steps_left == steps_before;
        if (rule.frequency < DAILY)
            at = period_at(&line, next_hope(&period, at) - 1);
    }
}

void rule_walk_scaled(const struct rule_walk *walk, struct icalrecurrencetype rule)
{
    const int most = rule.count;
    rule.count = 0;
    rule.until = clock_to_time(walk->until);
    icalrecur_iterator *iterator = rule.freq != ICAL_NO_RECURRENCE && walk->start <= walk->until
                                       ? icalrecur_iterator_new(rule, clock_to_time(walk->start))
                                       : NULL;
    if (!iterator)
        return;
    for (int count = 1; count != most && --*walk->steps_left >= 0;) {
        const struct icaltimetype time = icalrecur_iterator_next(iterator);
        const int64_t clock = clock_of_time(time);
        if (icaltime_is_null_time(time) || clock > walk->until)
            break;
        count += clock > walk->start;
        if (clock > walk->start && clock >= walk->from && !walk->visit(walk->context, clock))
            break;
    }
    icalrecur_iterator_free(iterator);
}
