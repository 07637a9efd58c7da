/* A job on its way from a call to a display's queue. */
#pragma once

#include "display/displays.h"
#include "operations/call.h"
#include "operations/job_request.h"

enum job_kind { KIND_CONTENT, KIND_REFRESH, KIND_CLEAR, KIND_ALERT };

/* Start from {0}. Release with submission_free, after a failure too. */
struct submission {
    struct display *display;
    struct job_request request;
    struct rendering rendering;
    struct job job; /* once it is added, or if its key was known */
};

/* Whether the call's parameters are right. */
bool submission_check(const struct call *call, enum job_kind kind, struct problem *problem);
/* Renders the job unless it would be refused or is known. Changes nothing. */
bool submission_prepare(struct submission *submission, const struct call *call,
                        struct display *display, enum job_kind kind, struct problem *problem);
bool submission_add(struct submission *submission, struct problem *problem);
void submission_free(struct submission *submission);

/* All of it, for the display that the call names. The result is the job. */
bool submit(const struct call *call, enum job_kind kind, struct result *result,
            struct problem *problem);
