/* Dashboards and playlists that are declared in files beside the configuration. */
#pragma once

#include "config/config.h"

/* A new object: for KIND_DASHBOARD and KIND_PLAYLIST, an object of the documents by name. */
json_t *declared_read(const struct config *config, struct problem *problem);
