/* The API of the daemon that runs on this machine. */
#pragma once

#include "config/config.h"

/* A GET, or with a body a POST. Returns the new JSON reply; a refusal becomes the problem. */
json_t *remote_call(const struct config *config, const char *path, const char *body,
                    struct problem *problem);
