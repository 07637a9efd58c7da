/*
 * Appointments are the times at which a refresh is known to be wanted: a timed job's, a window's
 * opening or closing, and a layout's redraw_at. The policy keeps the rest before them free.
 */
#pragma once

#include "schedule/policy.h"

struct pace pace_of(const struct situation *situation);
/* Whether the playlist is kept off the glass at that time. `end_boot` is then until when. */
bool playlist_is_paused(const struct situation *situation, const struct moment *time,
                        int64_t *end_boot);

/* The next one, supposing that the glass shows this item, or for -1 none; or NEVER. */
int64_t appointment_boot(const struct situation *situation, int64_t item, const struct moment *now);
/*
 * Whether a refresh must wait, since its rest would delay one; `wake_boot` is then lowered to that.
 * One that is punctual itself waits only for a job, or a run of appointments would never be kept.
 */
bool appointment_is_near(const struct situation *situation, int64_t item, bool is_punctual,
                         const struct moment *now, int64_t *wake_boot);
