/* Carries a request out, through the operations that HTTP uses. */
#pragma once

#include "mqtt/request.h"

/*
 * Returns a new object with "job", "warnings" or nothing. `key` is given to a job that has none, so
 * that carrying the request out again adds no second job.
 */
json_t *mqtt_request_perform(struct sign *sign, const char *display,
                             const struct mqtt_request *request, const char *key,
                             struct problem *problem);
