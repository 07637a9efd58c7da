/* A display's kept pictures as pixels. Each function makes `frame` a new frame. */
#pragma once

#include "config/config.h"
#include "display/state.h"

/* What the last refresh left on the glass, upright; a 404 before the first. */
bool picture_on_screen(const struct display_config *settings, const struct display_state *state,
                       struct frame *frame, struct problem *problem);
/* A kept picture, or the black or white that covers it, turned for the panel. An empty one is
 * white. */
bool picture_for_panel(const struct display_config *settings, const struct kept_frame *kept,
                       enum cover cover, struct frame *frame, struct problem *problem);
