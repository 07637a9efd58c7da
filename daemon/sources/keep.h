/* Moves last good documents to the store: for after a restart, and to bound what is in memory. */
#pragma once

#include "sources/cache.h"

/* Both take the locks. */

/* Saves what has changed of all that was ever shown. */
void keep_all(struct sources *sources);
/* Lets go of what was used longest ago, until what nobody holds is within bounds. */
void keep_trim(struct sources *sources);
