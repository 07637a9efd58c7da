/* Home Assistant's MQTT discovery: each display is a device with these entities. */
#pragma once

#include "mqtt/connection.h"

/* `dashboards` is an array of names, for the selector. */
void discovery_announce(struct connection *connection, const struct display_config *display,
                        const json_t *dashboards);
/* Has Home Assistant remove a display's device. */
void discovery_withdraw(struct connection *connection, const char *display);
