/* All that can be decided from a request's headers. */
#pragma once

#include "http/request.h"

/* Moves a new request on to receiving, delayed or answered. */
void admission_decide(struct request *request, const char *method, const char *url);
