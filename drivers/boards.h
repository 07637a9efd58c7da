/* The wiring of the boards that panels are sold on, and the rules that any wiring must keep. */
#pragma once

#include "drivers/settings.h"

/* In settings that are not finished: left to the preset. */
#define SETTING_UNSET (-3)

/* NULL-terminated. */
extern const char *const board_names[];
/* Fills in what the settings leave out, and checks the lines. */
bool board_apply(struct panel_settings *settings, const char **key, struct panel_error *error);
