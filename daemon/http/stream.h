/* A request for /v1/events. It is suspended, with no thread, whenever there is nothing to send. */
#pragma once

#include "http/request.h"

/* Leaves the request streaming, or answered. */
void stream_open(struct request *request);
enum MHD_Result stream_queue(struct request *request);
/* Wakes the stream if there is news, and drops a client that has left or fallen behind. */
void stream_review(struct request *request);
void stream_beat(struct request *request);
void stream_close(struct request *request);
