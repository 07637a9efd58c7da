/* What differs between two configurations. */
#pragma once

#include "config/config.h"

bool config_same_listen(const struct config *one, const struct config *other);
/* Whether an MQTT client started under one configuration is right for the other. */
bool config_same_mqtt(const struct config *one, const struct config *other);
