/* Talks to every sign on a broker, for `epaperd fleet`. It is part of the "mqtt" module. */
#pragma once

#include "config/config.h"

struct fleet_order {
    const struct mqtt_config *broker;
    const char *group;  /* NULL lists every sign */
    int64_t timeout_ms; /* for sending; signs that have not answered by then have not taken it */
    bool as_json;

    const struct buffer *payload;
    const json_t *parameters; /* an object of strings */
    bool retain, wait_until_shown;
};

/* Each prints its report and returns an exit status. */
struct fleet_commands {
    int (*list)(const struct fleet_order *order);
    int (*send)(const struct fleet_order *order);
};

extern const struct fleet_commands fleet_commands;
