/* Layouts that the daemon writes itself. Each is a new value. */
#pragma once

#include "config/config.h"

/* The text, as large as it fits. */
json_t *message_layout(const char *text);
/* Corner marks, each ink by name and a one-pixel grid: shows mirroring, swaps and wrong size. */
json_t *test_pattern_layout(const struct display_config *settings);
