#include "base/weather_fields.h"

#define FIELD(own, ...) .name = (own), .given = {__VA_ARGS__}

const struct weather_field weather_moment_fields[] = {
    {FIELD("temperature", "temperature_2m", "temperature")},
    {FIELD("feels_like", "apparent_temperature")},
    {FIELD("humidity", "relative_humidity_2m", "relativehumidity_2m")},
    {FIELD("precipitation", "precipitation"), .of_the_hour_before = true},
    {FIELD("precipitation_probability", "precipitation_probability"), .of_the_hour_before = true},
    {FIELD("wind_speed", "wind_speed_10m", "windspeed_10m", "windspeed")},
    {FIELD("wind_gusts", "wind_gusts_10m", "windgusts_10m"), .of_the_hour_before = true},
    {FIELD("wind_direction", "wind_direction_10m", "winddirection_10m", "winddirection")},
    {FIELD("code", "weather_code", "weathercode")},
    {FIELD("is_day", "is_day")},
    {0},
};

const struct weather_field weather_day_fields[] = {
    {FIELD("high", "temperature_2m_max")},
    {FIELD("low", "temperature_2m_min")},
    {FIELD("precipitation", "precipitation_sum")},
    {FIELD("precipitation_probability", "precipitation_probability_max")},
    {FIELD("wind_speed", "wind_speed_10m_max", "windspeed_10m_max")},
    {FIELD("uv_index", "uv_index_max")},
    {FIELD("code", "weather_code", "weathercode")},
    {FIELD("sunrise", "sunrise")},
    {FIELD("sunset", "sunset")},
    {0},
};
