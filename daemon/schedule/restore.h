/* What becomes of a display's record when a backup is restored. */
#pragma once

#include "schedule/record.h"

/*
 * The content comes from the backup. The timing is the panel's own history, and stays. Either
 * record, but not both, is NULL for a display that its side does not know.
 */
struct display_record record_restored(const struct display_record *present,
                                      const struct display_record *backup);
