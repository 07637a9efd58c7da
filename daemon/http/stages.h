/* Takes a request from stage to stage, as the library and the loop report what has happened. */
#pragma once

#include "http/request.h"

/* The library's MHD_AccessHandlerCallback and MHD_RequestCompletedCallback. */
enum MHD_Result stages_handle(void *server, struct MHD_Connection *handle, const char *url,
                              const char *method, const char *version, const char *data,
                              size_t *size, void **context);
void stages_completed(void *server, struct MHD_Connection *handle, void **context,
                      enum MHD_RequestTerminationCode code);

/* Its connection's deadline has passed. */
void stages_expire(struct request *request);
void stages_peer_closed(struct request *request);
/* Something has happened on the sign, or the server is stopping. */
void stages_review(struct request *request);
