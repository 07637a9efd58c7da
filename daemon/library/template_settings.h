/* The few values that set up a shipped dashboard. */
#pragma once

#include "base/problem.h"

/*
 * A new object with each of the `declared` settings in its proper type: the given value, else the
 * default, else null. `given` may be NULL. A mistake is a 422; a missing setting is not one here.
 */
json_t *settings_resolve(const json_t *declared, const json_t *given, struct problem *problem);
/* Sets the path of a mistake in that setting. Returns false. */
bool settings_blame(const char *name, struct problem *problem);
