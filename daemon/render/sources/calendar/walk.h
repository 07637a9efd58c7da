/* The clock readings that one rule gives. Zones play no part, so summer time cannot shift them. */
#pragma once

#include "render/sources/calendar/rule.h"

struct rule_walk {
    int64_t start; /* DTSTART */
    bool is_date;
    bool start_is_first; /* whatever the rule says, and is then not visited; not so in an EXRULE */
    int64_t from, until; /* the readings wanted */
    int64_t *steps_left; /* shared by a calendar's rules; below 0 ends the walk */
    bool (*visit)(void *context, int64_t clock); /* false ends the walk */
    void *context;
};

/* A rule's UNTIL is the caller's to apply, since it may be in another zone. */
void rule_walk(const struct rule_walk *walk, const struct rule *given);
/* The same for a rule with RSCALE, such as a birthday in the Chinese calendar, through libical. */
void rule_walk_scaled(const struct rule_walk *walk, struct icalrecurrencetype rule);
