/* The EEPROM in which a Pimoroni Inky says what it is. */
#pragma once

#include "drivers/model.h"

/* `path` is an I2C device, or a file that holds the EEPROM's bytes. */
const struct model *inky_identify(const char *path, struct panel_error *error);
