/* Receives a request's body within the limits on size, time and number. */
#pragma once

#include "http/request.h"

/* What the headers promise; -1 for a chunked body. */
int64_t upload_declared_size(const struct request *request);

/* Each of these three fails with the call's problem set. */
bool upload_start(struct request *request);
bool upload_feed(struct request *request, const char *data, size_t size);
bool upload_finish(struct request *request);

/* Gives the client a while to send more. */
void upload_extend_deadline(struct request *request);
/* Sets the call's problem for a body that did not come in time. */
void upload_explain_timeout(struct request *request);
