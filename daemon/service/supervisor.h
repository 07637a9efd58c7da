/* What the daemon tells systemd and takes from it. Without systemd, all of it does nothing. */
#pragma once

#include "operations/sign.h"

#define SOCKETS_MAX 16

/* Takes over activated sockets; `exposed` is set if one can be reached beyond loopback. */
bool supervisor_take_sockets(int sockets[SOCKETS_MAX], size_t *count, bool *exposed,
                             struct problem *problem);
/* How often the watchdog wants a sign of life, or -1 if there is none. */
int supervisor_watchdog_ms(void);

/* Keeps the status line current with each display's state. NULL when nobody would read it. */
struct status_line *status_line_start(struct sign *sign);
/* Starts again from the displays in force, with a note in front unless it is NULL. */
void status_line_reset(struct status_line *line, const char *note);
void status_line_stop(struct status_line *line);
