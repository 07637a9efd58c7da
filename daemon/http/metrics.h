/* /metrics, in Prometheus' text format. */
#pragma once

#include "http/call.h"
#include "operations/sign.h"

call_handler metrics_handle;

void metrics_write(struct buffer *out, const struct statistics *statistics);
