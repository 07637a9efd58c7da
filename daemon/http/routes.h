/* The one table of what can be asked over HTTP. openapi.json describes the same routes. */
#pragma once

#include "http/call.h"
#include "http/parameters.h"
#include "http/pool.h"

enum route_flag {
    ROUTE_OPEN = 1,       /* needs no token */
    ROUTE_CONTENT = 2,    /* takes a file as its body */
    ROUTE_JOB_INPUT = 4,  /* op_check_job can refuse it before the body arrives */
    ROUTE_DISPOSABLE = 8, /* not worth running once the client has left */
    ROUTE_EVENTS = 16,    /* answered by the event stream, not by a handler */
};

struct route {
    const char *method;
    const char *path; /* may hold one {name} or {id} */
    call_handler *handler;
    enum lane lane;
    unsigned parameters; /* enum parameter_group */
    unsigned flags;      /* enum route_flag */
};

extern const struct route routes[];
extern const size_t route_count;

/*
 * The route for a path that is still percent-encoded, with the call's name, id or file filled in.
 * HEAD is GET. Otherwise NULL, with a 404, or a 405 and its Allow header, in the call.
 */
const struct route *route_find(const char *method, const char *path, struct http_call *call);
