/* Renderings of what is a frame already. */
#pragma once

#include "compose/composer.h"

bool compose_white(const struct target *target, struct rendering *rendering,
                   struct problem *problem);
/* The old frame itself when it suits the target; otherwise it is drawn like any picture. */
bool compose_again(struct composer *composer, const struct target *target,
                   const struct kept_frame *old, const json_t *options, struct rendering *rendering,
                   struct problem *problem);
