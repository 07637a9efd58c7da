#include "sources/weather.h"

#include <string.h>

#define WEATHER_SERVER "https://api.open-meteo.com"
#define WEATHER_PATH "/v1/forecast"
#define WEATHER_QUERY "timezone=auto&timeformat=unixtime&forecast_days=8"
#define IMPERIAL_QUERY "&temperature_unit=fahrenheit&wind_speed_unit=mph&precipitation_unit=inch"

const char *weather_default_url(const struct config *config)
{
    return config->fetch.weather_url ? config->fetch.weather_url : WEATHER_SERVER;
}

/* Open-Meteo counts a call for every ten variables. */
static void add_variables(const struct definition *definition, const char *key, const char *block,
                          struct buffer *url)
{
    const struct definition_option *option = definition_option(definition, key);
    const struct weather_field *fields =
        strcmp(key, "days") == 0 ? weather_day_fields : weather_moment_fields;
    const size_t size = url->size;
    for (size_t i = 0; fields[i].name; i++) {
        /* The present has no probability; it gets that of its hour. */
        const bool exists = strcmp(key, "current") != 0 || !strstr(fields[i].name, "probability");
        if (!exists || (option && !(option->chosen >> i & 1)))
            continue;
        if (url->size == size)
            buffer_printf(url, "&%s=%s", block, fields[i].given[0]);
        else
            buffer_printf(url, ",%s", fields[i].given[0]);
    }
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
    add_variables(definition, "current", "current", url);
    add_variables(definition, "hours", "hourly", url);
    add_variables(definition, "days", "daily", url);
}
