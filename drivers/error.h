/* A driver's failure: the pin or step, and what to check. */
#pragma once

struct panel_error {
    char message[512];
};
