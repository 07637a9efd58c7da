/* One VEVENT or VTODO, before its repeats are worked out. */
#pragma once

#include "render/sources/calendar/moment.h"

struct event {
    icalcomponent *component;
    const char *uid; /* empty when it has none, or one that says nothing */
    int sequence;
    size_t place; /* in the file */
    bool cancelled;
    bool declined;     /* by the calendar's owner, who may still accept single instances */
    bool is_private;   /* by its own CLASS or, without one, by its series's */
    const char *doubt; /* what had to be guessed, for a warning if it takes place; or NULL */

    bool has_start; /* a to-do starts when it is due, unless it repeats */
    struct moment start;
    int64_t clock_length, exact_length; /* its length is the one, then the other */

    bool is_override; /* it has a RECURRENCE-ID */
    bool covers_future;
    struct moment original;
};

/* `owner` is the address or name of whose calendar it is, or NULL. */
struct event event_read(icalcomponent *component, const char *owner, struct zones *zones);
/* Its first of that kind, or NULL. */
icalproperty *event_property(const struct event *event, icalproperty_kind kind);
/* As strcmp, with a text that is missing as empty. */
int event_compare_texts(const struct event *left, const struct event *right,
                        icalproperty_kind kind);
/* For warnings: its title, or its UID if that is private. */
const char *event_label(const struct event *event);
/* Warns of the times that libical could not read, and of an event that has no start. */
void event_warn_of_losses(const struct event *event, json_t *warnings);
void event_warn_of_loss(const struct event *event, const char *property, json_t *warnings);

void event_set_duration(struct event *event, struct icaldurationtype duration);
void event_set_end(struct event *event, struct moment end, struct zones *zones);
