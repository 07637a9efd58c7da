/* The catalogue's side of adding a model. */
#pragma once

#include "drivers/model.h"

bool catalogue_is_builtin(const char *id);
/* Lists a model that lives for ever, in place of one with its id. False when the list is full. */
bool catalogue_put(const struct model *model);
