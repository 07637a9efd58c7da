/* Whether an event takes place for the calendar's owner, in each program's way of saying so. */
#pragma once

#include <libical/ical.h>
#include <stdbool.h>

bool is_called_off(icalcomponent *event);
/* `owner` is an address or a name, or NULL. */
bool is_declined(icalcomponent *event, const char *owner);
bool is_busy(icalcomponent *event);
bool is_tentative(icalcomponent *event);
