/* All that can be told of the declared dashboards and playlists before they are in use. */
#pragma once

#include "base/warnings.h"
#include "config/config.h"

/* Fails for a mistake in one, or with `draws` a dashboard that cannot be drawn. Changes nothing. */
bool declared_check(const struct config *config, bool draws, struct warnings *warnings,
                    struct problem *problem);
