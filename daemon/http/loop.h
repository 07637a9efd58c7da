/* The one thread that does all HTTP input and output. It sleeps until something is due. */
#pragma once

/* Takes the struct http_server. Returns once the server is stopping and its replies are out. */
void *loop_run(void *context);
