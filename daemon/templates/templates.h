/* The dashboards that ship with the daemon, each set up by a few settings. */
#pragma once

#include "base/problem.h"

/*
 * A new {"templates": [{"name", "title", "description", "settings": [{"name", "label", "type",
 * "required", "default", "help", "choices"}]}]}.
 */
json_t *templates_list(void);

/* A new dashboard from {"template": "weather", "settings": {...}}; a mistake is a 422. */
json_t *templates_expand(const json_t *request, struct problem *problem);
