/* poppler repairs what it can and draws what is left, so damage has to be looked for. */
#pragma once

#include "render/context.h"

/* Whether the last object is followed by an end-of-file mark. */
bool pdf_is_whole(const struct input *input);
/* Whether the compressed streams match their checksums, which poppler does not read. */
bool pdf_streams_are_sound(const struct input *input);
