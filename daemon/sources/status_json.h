/* Sources' statuses as users and layouts see them. */
#pragma once

#include "sources/status.h"

/* A new {name: {"stale", "age", "fetched_at", "error", "warning", "cut"}}. */
json_t *source_statuses_to_json(const struct source_statuses *statuses);
