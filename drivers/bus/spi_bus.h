/* The real bus: spidev and libgpiod. Panels in one process may share a device, D/C and power. */
#pragma once

#include "drivers/bus/bus.h"

/* Opens nothing yet. NULL for lack of memory. */
struct bus *spi_bus_new(const struct bus_wiring *wiring);
