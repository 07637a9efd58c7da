/* All that can be decided from a request's headers. */
#pragma once

#include "http/request.h"

/* Moves a new request on to receiving, delayed or answered. */
void admission_decide(struct request *request, const char *method, const char *url);
/* Sets the problem for a request that a stopping server will not take. Returns false. */
bool admission_explain_stop(struct request *request);
