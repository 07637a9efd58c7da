/* A sensor beside the panel, read through a hwmon or IIO file. It may take a second. */
#pragma once

#include "drivers/error.h"

bool thermometer_read(const char *path, int *millidegrees, struct panel_error *error);
