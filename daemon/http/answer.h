/* Runs an operation for a request, and turns its result into the reply. */
#pragma once

#include "http/call.h"
#include "operations/operation.h"

/* Lets the operation refuse the request from its headers alone. */
bool answer_check(const struct operation *operation, struct http_call *call);
/* Fills in the reply or the job, or returns false with the problem. */
bool answer_operation(const struct operation *operation, struct http_call *call);
