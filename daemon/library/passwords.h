/* Keeps passwords out of stored dashboards, which more people can read than should know them. */
#pragma once

#include "base/problem.h"

/* A URL with a password, anywhere but in a text that is drawn, is a 422 with its path. */
bool passwords_refuse(const json_t *document, struct problem *problem);
