/* Pictures within a layout. */
#pragma once

#include "render/layout/syntax/grammar.h"

/* What one of an image's keys refers to: "asset", "url", "source", or "data" for a data URI. */
const char *image_resource_kind(enum key key, const char *name);
