#include "render/sources/calendar/rule.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define LARGEST_NUMBER 1000000000

static const char *const weekday_names[] = {"MO", "TU", "WE", "TH", "FR", "SA", "SU", NULL};

static const struct {
    const char *name;
    int least, most;
} parts[RULE_PARTS] = {[BY_SECOND] = {"BYSECOND", 0, 60},
                       [BY_MINUTE] = {"BYMINUTE", 0, 59},
                       [BY_HOUR] = {"BYHOUR", 0, 23},
                       [BY_MONTH_DAY] = {"BYMONTHDAY", -31, 31},
                       [BY_YEAR_DAY] = {"BYYEARDAY", -366, 366},
                       [BY_WEEK] = {"BYWEEKNO", -53, 53},
                       [BY_MONTH] = {"BYMONTH", 1, 12},
                       [BY_POSITION] = {"BYSETPOS", -366, 366}};

static bool read_numbers(char *list, enum rule_part part, struct rule *rule)
{
    for (const char *entry; (entry = strsep(&list, ","));) {
        int64_t number;
        if (!text_to_integer(entry, parts[part].least, parts[part].most, &number) ||
            (number == 0 && parts[part].least < 0))
            return false;
        set_add(&rule->by[part], number);
    }
    return true;
}

static bool read_weekdays(char *list, struct rule *rule)
{
    for (const char *entry; (entry = strsep(&list, ","));) {
        char *name;
        const long which = strtol(entry, &name, 10);
        const int weekday = text_choice(name, weekday_names);
        if (weekday < 0 || which < -53 || which > 53)
            return false;
        set_add(&rule->weekdays[weekday], which);
    }
    rule->has_weekdays = true;
    return true;
}

static bool read_part(const char *name, char *value, struct rule *rule, int *frequency)
{
    static const char *const frequencies[] = {"SECONDLY", "MINUTELY", "HOURLY", "DAILY",
                                              "WEEKLY",   "MONTHLY",  "YEARLY", NULL};
    for (enum rule_part part = 0; part < RULE_PARTS; part++)
        if (strcasecmp(name, parts[part].name) == 0)
            return read_numbers(value, part, rule);
    if (strcasecmp(name, "BYDAY") == 0)
        return read_weekdays(value, rule);
    if (strcasecmp(name, "FREQ") == 0)
        return (*frequency = text_choice(value, frequencies)) >= 0;
    if (strcasecmp(name, "WKST") == 0)
        return (rule->week_start = text_choice(value, weekday_names)) >= 0;
    if (strcasecmp(name, "INTERVAL") == 0)
        return text_to_integer(value, 0, LARGEST_NUMBER, &rule->interval);
    /* Some writers say "for ever" with -1 or 0. */
    if (strcasecmp(name, "COUNT") == 0)
        return text_to_integer(value, -1, INT64_MAX, &rule->count);
    if (strcasecmp(name, "UNTIL") == 0) {
        if (strlen(value) == 9 && value[8] == 'Z')
            value[8] = '\0';
        rule->until = icaltime_from_string(value);
        return !icaltime_is_null_time(rule->until);
    }
    return strncasecmp(name, "X-", 2) == 0;
}

bool rule_parse(const char *text, struct rule *rule)
{
    char *copy = strdup(text), *rest = copy;
    int frequency = -1;
    bool ok = copy != NULL;
    *rule = (struct rule){.until = icaltime_null_time()};
    for (char *value; ok && (value = strsep(&rest, ";"));) {
        const char *name = text_trim(strsep(&value, "="));
        value = value ? text_trim(value) : NULL;
        ok = value ? !value[0] || read_part(name, value, rule, &frequency) : !name[0];
    }
    free(copy);
    rule->frequency = frequency >= 0 ? (enum frequency)frequency : YEARLY;
    rule->interval += rule->interval == 0;
    rule->count += rule->count < 0;
    return ok && frequency >= 0;
}
