/* A panel that our drivers drive, over SPI or to the simulator. Each task has its own thread. */
#pragma once

#include "panel/panel.h"

panel_opener panel_on_bus_open;
