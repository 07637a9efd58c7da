/* What a layout's expressions see as $sign. */
#pragma once

#include "library/library.h"

/* A new object, as in render/context.h. `dashboard` is NULL for a layout that is not stored. */
json_t *library_describe_sign(struct library *library, const struct config *config,
                              const struct display_config *settings, const char *dashboard);
