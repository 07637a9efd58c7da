/* The WMO weather codes that Open-Meteo uses. Each function returns NULL for any other. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The name of an icon of the layout engine. */
const char *weather_code_icon(int64_t code, bool is_day);
/* A few words in the language ("de", "pt-BR"), or else in English. */
const char *weather_code_description(int64_t code, const char *language);
