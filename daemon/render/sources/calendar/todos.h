/* A calendar's to-dos. */
#pragma once

#include "render/sources/calendar/series.h"

/*
 * A new array from sorted to-dos: the open ones by when they are due, then those that are done. One
 * that repeats is listed once, for its first open instance. Changes the expansion's window.
 */
json_t *todos_list(struct expansion *expansion, const struct event *todos, size_t count,
                   json_t *cuts);
