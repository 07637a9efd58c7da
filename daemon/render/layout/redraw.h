/* The root's `redraw_at`. A mistake in it is a warning: the picture is right without it. */
#pragma once

#include "render/layout/syntax/outline.h"

/* If the scene's problem lies in that key, warns of it, removes the key and returns true. */
bool redraw_forgive(struct scene *scene, json_t *document);
/* Fills the context's times. Call it after drawing, as it may use up the expressions' limits. */
void redraw_evaluate(struct scene *scene, const struct outline *root);
