/* What a sign shows after `setup`: where to reach it, as text and as a QR code. */
#pragma once

#include "config/config.h"

/* A new layout, to be freed. `urls` is from urls_for_people. The token is never on it. */
char *first_screen_layout(const struct display_config *display, const json_t *urls);
