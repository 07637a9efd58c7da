/* The dashboards that ship with the daemon, each set up by a few settings. */
#pragma once

#include "base/problem.h"

/*
 * A new {"templates": [{"name", "title", "description", "settings": [{"name", "label", "type",
 * "required", "default", "help", "choices"}]}]}. A type is text, url, number (with "min", "max" and
 * "step"), choice, boolean or duration, or one of the lists: urls, assets, list.
 */
json_t *templates_list(void);

/* Gives a layout that was expanded without `redraw_at` that of its template, if it has one. */
void templates_add_redraw_times(json_t *layout);

/*
 * A new dashboard from {"template": "weather", "settings": {...}}, which may add "title",
 * "refresh", "language", "data" and changes to "sources". A mistake is a 422.
 */
json_t *templates_expand(const json_t *request, struct problem *problem);
