/* The `weather` source: how Open-Meteo is asked for a forecast. */
#pragma once

#include "sources/definition.h"

const char *weather_default_url(const struct config *config);
/* Adds the place and the fields wanted, and the usual path if the URL names only a server. */
void weather_complete_url(const struct definition *definition, struct buffer *url);
