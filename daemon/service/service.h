/* The daemon: starting, reloading, stopping, and the watchdog. */
#pragma once

#include "config/config.h"

/* Until SIGTERM or SIGINT; SIGHUP reloads. Returns an exit status. */
int service_run(const char *config_path);
/* The time zone and the log level, which belong to the whole process. */
void service_apply_process_settings(const struct config *config);
