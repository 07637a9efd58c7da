/* Tells a picture that is white for want of data from one that is meant to be. */
#pragma once

#include "base/frame.h"
#include "render/layout/syntax/outline.h"

/* After drawing. Sets the context's `is_blank`, and puts the cause first among its warnings. */
void blank_judge(struct scene *scene, const struct outline *root, const struct frame *frame);
