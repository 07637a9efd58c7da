/* /metrics, in Prometheus' text format. */
#pragma once

#include "http/call.h"

call_handler metrics_handle;

/* Appends the metrics for what get_statistics answers. */
void metrics_write(struct buffer *out, const json_t *statistics);
