/* Runs a request's handler in its lane, and waits for its job when asked to. */
#pragma once

#include "http/request.h"

/* From the library's last call for the request. Leaves it answered, or working and suspended. */
void dispatch_start(struct request *request);
/* Carries on with the requests whose work is done. */
void dispatch_collect(struct http_server *server);
/* Answers a waiting request if there is no more reason to wait. */
void dispatch_review_wait(struct request *request);
/* The time is up: answers with the job as it is now. */
void dispatch_end_wait(struct request *request);
