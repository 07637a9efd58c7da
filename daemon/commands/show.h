/* Puts something on a display as an ordinary job, so that the refresh rules hold. */
#pragma once

#include "config/config.h"

enum show_outcome { SHOW_DONE, SHOW_LATER, SHOW_FAULT, SHOW_REFUSED };

/*
 * Goes through the running daemon, or else drives the displays itself for as long as it takes.
 * A NULL layout means the test pattern. Prints how it went; only a refusal sets the problem.
 */
enum show_outcome show_on_display(const struct config *config, const char *display,
                                  const char *layout, struct problem *problem);
