/* Tells a calendar or a sheet that is to be stored as an asset. */
#pragma once

#include "render/context.h"

/*
 * A new {"kind", "format", "media_type"}. NULL, with `problem` as it was, if it is neither; one
 * that is damaged sets it. Any text is a sheet of one column, so that needs `may_be_list`.
 */
json_t *source_inspect(const struct input *input, bool may_be_list, struct problem *problem);
