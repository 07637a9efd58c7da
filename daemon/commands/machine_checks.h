/* What `doctor` checks apart from the panels. None of it changes anything. */
#pragma once

#include "commands/findings.h"
#include "config/config.h"

void check_clock(struct findings *findings);
/* Returns whether a daemon may be using it. */
bool check_state_dir(struct findings *findings, const struct config *config);
void check_certificate(struct findings *findings, const struct config *config);
/* Renders a line of text, which needs the program, its modules and the fonts. */
void check_renderer(struct findings *findings);
