/* The running product: its displays, their threads, the store and the worker. */
#pragma once

#include "config/config.h"

struct sign;

/* Locks the state directory, opens the store and starts the displays. Retains the configuration. */
struct sign *sign_open(const struct config *config, struct problem *problem);
/* Applies a new configuration; on failure the old one stays. Refreshes under way carry on,
 * and it waits for those of panels whose wiring changes. */
bool sign_reload(struct sign *sign, const struct config *config, struct problem *problem);
/* False once a display's thread has been stuck for longer than any of its steps can take. */
bool sign_is_alive(struct sign *sign);
/* Starts nothing new, and makes blocked operations fail with a 503. Returns at once. */
void sign_stop(struct sign *sign);
/* Waits for refreshes under way, then frees all. No operation may be running. */
void sign_close(struct sign *sign);

/* The configuration in force; the caller releases it. */
const struct config *sign_config(struct sign *sign);
/* For a front's own records. */
struct store *sign_store(struct sign *sign);

/*
 * `type` is "display" (the value is its status), "job" (the job), or "asset", "dashboard" or
 * "playlist" ({"name", "deleted"}). Called from any thread with locks held: copy what is needed
 * and return, calling no operation.
 */
typedef void sign_listener(void *context, const char *type, const json_t *value);
bool sign_listen(struct sign *sign, sign_listener *listener, void *context);
/* When this returns, the listener is not running and is not called again. */
void sign_unlisten(struct sign *sign, sign_listener *listener, void *context);
