/* What several operations' functions have in common. */
#pragma once

#include "operations/call.h"
#include "operations/sign_parts.h"

/* The display that the call names, or NULL with a 404 that gives the nearest spelling. */
struct display *call_display(const struct call *call, struct problem *problem);
bool answer_status(struct display *display, struct result *result);
/* Adds a warning if `what` comes round faster than the display may refresh. */
void warn_of_pace(struct warnings *warnings, const char *what, int64_t interval_ms,
                  const struct display_config *settings);
