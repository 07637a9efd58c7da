/* How one panel is wired and driven: the keys of a [display:NAME] section that drivers own. */
#pragma once

#include "drivers/model.h"

#include <limits.h>

/* Plain data, free to copy and to compare with memcmp. */
struct panel_settings {
    const struct model *model;
    bool simulated;
    double simulator_speed;
    char glass_file[PATH_MAX]; /* where a simulated glass outlives the process; set by the caller */
};

/* NULL-terminated; "model" and "bus" are among them. */
extern const char *const panel_setting_keys[];

void panel_settings_init(struct panel_settings *settings);
/* The words a key accepts, NULL-terminated, for spelling hints; NULL when it takes other values. */
const char *const *panel_setting_choices(const char *key);
/* Keys may come in any order. */
bool panel_settings_set(struct panel_settings *settings, const char *key, const char *value,
                        struct panel_error *error);
/* Applies the board preset and checks the whole. On failure `key` names the setting at fault. */
bool panel_settings_finish(struct panel_settings *settings, const char **key,
                           struct panel_error *error);
/* Whether two finished settings cannot work at once, as when they name one panel; says why. */
bool panel_settings_clash(const struct panel_settings *one, const struct panel_settings *other,
                          struct panel_error *error);
