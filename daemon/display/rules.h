/* The policy's rules for a configured display. */
#pragma once

#include "panel/panel.h"
#include "schedule/policy.h"

struct rules rules_of(const struct display_config *settings, const struct panel *panel);
