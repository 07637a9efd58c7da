/* One request as its handler sees it. Handlers never touch the connection. */
#pragma once

#include "config/config.h"
#include "http/reply.h"

struct console_file;
struct sign;

struct http_call {
    struct sign *sign;
    const struct server_config *settings; /* for handlers that run on the loop */
    char name[2 * NAME_MAX_LENGTH];       /* the path's {name}, not yet checked */
    int64_t id;                           /* the path's {id} */
    const struct console_file *file;
    json_t *parameters; /* an object of strings, without "wait"; NULL when none was given */
    struct spool body;
    bool may_only_read; /* it came with the read-only token */
    bool accepts_json, accepts_gzip;
    struct buffer if_match, if_none_match; /* each header's lines, joined; no data if absent */

    struct reply reply;
    json_t *job; /* set instead of the reply by a route that answers with a job */
    struct problem problem;
};

/* Fills in the reply or the job, or returns false with the problem. */
typedef bool call_handler(struct http_call *call);
