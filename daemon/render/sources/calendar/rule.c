#include "render/sources/calendar/rule.h"

/* 0 for months and years, which have no fixed length. */
static int64_t period_of(const struct icalrecurrencetype *rule)
{
    switch (rule->freq) {
    case ICAL_SECONDLY_RECURRENCE:
        return rule->interval;
    case ICAL_MINUTELY_RECURRENCE:
        return rule->interval * INT64_C(60);
    case ICAL_HOURLY_RECURRENCE:
        return rule->interval * INT64_C(3600);
    case ICAL_DAILY_RECURRENCE:
        return rule->interval * DAY_SECONDS;
    case ICAL_WEEKLY_RECURRENCE:
        return rule->interval * 7 * DAY_SECONDS;
    default:
        return 0;
    }
}

static bool has_month_day(const short *days, struct icaltimetype time)
{
    const int from_end = time.day - icaltime_days_in_month(time.month, time.year) - 1;
    for (size_t i = 0; i < ICAL_BY_MONTHDAY_SIZE && days[i] != ICAL_RECURRENCE_ARRAY_MAX; i++)
        if (days[i] == time.day || days[i] == from_end)
            return true;
    return days[0] == ICAL_RECURRENCE_ARRAY_MAX;
}

void rule_walk(const struct rule_walk *walk)
{
    struct icalrecurrencetype rule = walk->rule;
    const int64_t period = period_of(&rule);
    int64_t start = walk->start;
    /* Years of a daily meeting are skipped in whole periods, unless they must be counted. */
    if (period > 0 && rule.count == 0 && walk->from - start > 2 * period)
        start += ((walk->from - start) / period - 1) * period;
    /* Before 3.0.19, libical cannot limit a daily rule to days counted from the month's end. */
    const bool own_month_days = period > 0;
    if (own_month_days)
        rule.by_month_day[0] = ICAL_RECURRENCE_ARRAY_MAX;
    rule.count = 0;
    rule.until = clock_to_time(walk->until);

    icalrecur_iterator *iterator = rule.freq != ICAL_NO_RECURRENCE && start <= walk->until
                                       ? icalrecur_iterator_new(rule, clock_to_time(start))
                                       : NULL;
    if (!iterator)
        return;
    /* DTSTART counts as the first, whether the rule gives it or not. */
    for (int count = 1; count != walk->rule.count && --*walk->steps_left >= 0;) {
        const struct icaltimetype time = icalrecur_iterator_next(iterator);
        const int64_t clock = clock_of_time(time);
        if (icaltime_is_null_time(time) || clock > walk->until)
            break;
        if (clock <= walk->start ||
            (own_month_days && !has_month_day(walk->rule.by_month_day, time)))
            continue;
        count++;
        if (clock >= walk->from && !walk->visit(walk->context, clock))
            break;
    }
    icalrecur_iterator_free(iterator);
}
