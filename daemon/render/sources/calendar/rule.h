/*
 * A recurrence rule, as in RFC 5545. libical's own reading gives wrong dates for WKST, BYSETPOS
 * and hourly rules, refuses COUNT beside UNTIL, and ends in 2037 where time_t has 32 bits.
 */
#pragma once

#include <libical/ical.h>
#include <stdbool.h>
#include <stdint.h>

#define SET_REACH 366

/* Numbers from -SET_REACH to SET_REACH. A negative one counts from the end. */
struct number_set {
    bool given;
    uint32_t bits[2 * SET_REACH / 32 + 1];
};

enum frequency { SECONDLY, MINUTELY, HOURLY, DAILY, WEEKLY, MONTHLY, YEARLY };

enum rule_part {
    BY_SECOND,
    BY_MINUTE,
    BY_HOUR,
    BY_MONTH_DAY,
    BY_YEAR_DAY,
    BY_WEEK,
    BY_MONTH,
    BY_POSITION,
    RULE_PARTS
};

struct rule {
    enum frequency frequency;
    int64_t interval, count;   /* a count of 0 is none */
    struct icaltimetype until; /* the null time for none */
    int week_start;            /* 0 is Monday */
    struct number_set by[RULE_PARTS];
    bool has_weekdays;
    struct number_set weekdays[7]; /* which of each: 2 for the second, 0 for all */
};

/* Reads the value of an RRULE. False if it makes no sense. */
bool rule_parse(const char *text, struct rule *rule);

static inline void set_add(struct number_set *set, int64_t number)
{
    set->given = true;
    set->bits[(number + SET_REACH) / 32] |= UINT32_C(1) << (number + SET_REACH) % 32;
}

static inline bool set_has(const struct number_set *set, int64_t number)
{
    return number >= -SET_REACH && number <= SET_REACH &&
           (set->bits[(number + SET_REACH) / 32] >> (number + SET_REACH) % 32 & 1);
}
