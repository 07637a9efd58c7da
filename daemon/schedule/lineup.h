/* Which of a playlist's items take turns now, and when that changes. */
#pragma once

#include "schedule/playlist.h"

/* Of the open items, only those of the highest rank take turns. */
int lineup_rank(const struct playlist_item *item);
/* Brings the items' standings up to this time. Cheap until a window opens or closes. */
void lineup_update(struct playlist *playlist, int64_t wall);
/* For the same playlist, read again. */
void lineup_carry_over(struct playlist *playlist, const struct playlist *before);
