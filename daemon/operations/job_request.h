/* The parameters of a job or a preview, checked. */
#pragma once

#include "operations/parameters.h"
#include "store/jobs.h"

/* Where the picture comes from. */
enum origin {
    ORIGIN_BODY,
    ORIGIN_URL,
    ORIGIN_ASSET,
    ORIGIN_DASHBOARD,
    ORIGIN_JOB,
    ORIGIN_TEXT,
    ORIGIN_PATTERN
};

struct job_request {
    struct job job; /* its timing, label and key */
    enum origin origin;
    const char *reference; /* the origin's parameter; borrowed */
    json_t *options;       /* render options */
    char scratch[32];
};

/* Takes only the parameters of these groups. Free it after a failure too. */
bool job_request_parse(struct job_request *request, const json_t *parameters, unsigned groups,
                       struct problem *problem);
void job_request_free(struct job_request *request);
