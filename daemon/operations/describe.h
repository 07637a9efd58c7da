/* Where the daemon's structs become the JSON that every front sends. Each value is new. */
#pragma once

#include "display/events.h"
#include "display/outlook.h"

json_t *describe_status(const struct display_status *status);
json_t *describe_job(const struct job *job);
json_t *describe_step(const struct timeline_step *step);
/* The status, the job, or {"name", "deleted"}. */
json_t *describe_event(const struct event *event);
