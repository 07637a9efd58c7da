/* Rewrites the lines of events and to-dos that libical would misread or drop. */
#pragma once

#include "base/buffer.h"

/* Rules are given these names, so that libical leaves their text alone. */
#define OWN_PREFIX "X-EPAPERD-"
#define OWN_RRULE OWN_PREFIX "RRULE"
#define OWN_EXRULE OWN_PREFIX "EXRULE"

/* Appends unfolded text, with one time on each line of times and in the standard's spelling. */
void calendar_mend(const char *text, struct buffer *out);
