/* What can be asked over HTTP: the operations that have a path, and the front's own few rows. */
#pragma once

#include "http/call.h"
#include "operations/operation.h"

/* Steps through the routes; start `place` from 0. NULL after the last. */
const struct operation *route_next(size_t *place);
/*
 * The route for a path that is still percent-encoded, with the call's name, id or file filled in.
 * HEAD is GET. Otherwise NULL, with a 404, or a 405 and its Allow header, in the call.
 */
const struct operation *route_find(const char *method, const char *path, struct http_call *call);
/* Fills in the reply or the job, or returns false with the problem. Not for a stream. */
bool route_serve(const struct operation *route, struct http_call *call);
