/* The nearest valid spelling of a mistyped word. */
#pragma once

#include "base/problem.h"

/* From a NULL-terminated list; NULL only when the list is empty. */
const char *spelling_nearest(const char *word, const char *const *valid);

/* Sets `unknown <what> "<word>"; did you mean "<nearest>"?`, listing a short set. Returns false. */
bool spelling_unknown(struct problem *problem, enum problem_status status, const char *what,
                      const char *word, const char *const *valid);
