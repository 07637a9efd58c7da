/* The members of a forecast, which the daemon asks Open-Meteo for and the worker reads. */
#pragma once

#include <stdbool.h>

struct weather_field {
    const char *name;
    const char *given[3];    /* Open-Meteo's name, then its former ones */
    bool of_the_hour_before; /* in its hourly values */
};

/* For now and for each hour; for each day. Each ends in a row with no name. */
extern const struct weather_field weather_moment_fields[], weather_day_fields[];
