/* /metrics, in Prometheus' text format. */
#pragma once

#include "http/call.h"

call_handler metrics_handle;

/* Appends the metrics for a result of op_get_statistics. */
void metrics_write(struct buffer *out, const json_t *statistics);
