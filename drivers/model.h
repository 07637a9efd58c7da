/* A panel model, and the catalogue of them. */
#pragma once

#include "drivers/error.h"
#include "drivers/ink.h"

#include <jansson.h>
#include <stdbool.h>
#include <stddef.h>

struct model {
    const char *id; /* lower case */
    const char *name;
    int width, height; /* sources across, gates down */
    struct palette palette;
    int refresh_typical_ms, refresh_timeout_ms;
    int coldest_celsius, warmest_celsius; /* operating range */
};

/* Models live as long as the process. The id may be in any letter case; NULL when unknown. */
const struct model *model_find(const char *id);
/* NULL-terminated. */
const char *const *model_ids(void);
/* A new {"models": [{"id", "name", "width", "height", "inks": [{"name", "rgb"}], ...}]}. */
json_t *models_to_json(void);
/* Validates a user's model file, given as UTF-8 text, and adds it to the catalogue. */
const struct model *model_add(const char *text, const char *file_name, struct panel_error *error);
