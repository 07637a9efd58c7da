/* Keeps the sources' copies in the store within `source_storage`. */
#pragma once

#include "sources/cache.h"

/*
 * Deletes copies that are out of use, then those of twice the size, until this body fits. Deletes
 * none if that would not do: copies in equal use must not take turns, which would wear the card.
 * Needs `storing`, and takes the lock.
 */
bool room_make(struct sources *sources, const struct document *document);
