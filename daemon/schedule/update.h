/* When the item that keeps the turn is rendered again. */
#pragma once

#include "schedule/rotation.h"

/* As rotation_due. */
struct due_item update_due(const struct rotation *rotation, const struct playlist *playlist,
                           const struct pace *pace, const struct moment *now, int64_t *wake_boot);
/* The first of the item's redraw_at times that is later than `wall`, or NEVER. */
int64_t update_next_redraw(const struct rotation *rotation, int64_t wall);
