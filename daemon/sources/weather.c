#include "sources/weather.h"

#include <string.h>

#define WEATHER_SERVER "https://api.open-meteo.com"
#define WEATHER_PATH "/v1/forecast"
#define WEATHER_QUERY                                                                              \
    "timezone=auto&timeformat=unixtime&forecast_days=8"                                            \
    "&current=temperature_2m,apparent_temperature,relative_humidity_2m,is_day,precipitation,"      \
    "weather_code,wind_speed_10m,wind_direction_10m,wind_gusts_10m"                                \
    "&hourly=temperature_2m,apparent_temperature,relative_humidity_2m,is_day,precipitation,"       \
    "precipitation_probability,weather_code,wind_speed_10m,wind_direction_10m,wind_gusts_10m"      \
    "&daily=weather_code,temperature_2m_max,temperature_2m_min,sunrise,sunset,uv_index_max,"       \
    "precipitation_sum,precipitation_probability_max,wind_speed_10m_max"
#define IMPERIAL_QUERY "&temperature_unit=fahrenheit&wind_speed_unit=mph&precipitation_unit=inch"

const char *weather_default_url(const struct config *config)
{
    return config->fetch.weather_url ? config->fetch.weather_url : WEATHER_SERVER;
}

void weather_complete_url(const struct definition *definition, struct buffer *url)
{
    const char *host = strstr(buffer_text(url), "://"), *path = host ? strpbrk(host + 3, "/?") : "";
    if (!path || strcmp(path, "/") == 0)
        buffer_printf(url, "%s", path ? &WEATHER_PATH[1] : WEATHER_PATH);
    const struct definition_option *units = definition_option(definition, "units");
    buffer_printf(url, "%clatitude=%.4f&longitude=%.4f&" WEATHER_QUERY "%s",
                  strchr(buffer_text(url), '?') ? '&' : '?',
                  definition_option(definition, "latitude")->number,
                  definition_option(definition, "longitude")->number,
                  units && strcmp(units->text, "imperial") == 0 ? IMPERIAL_QUERY : "");
}
