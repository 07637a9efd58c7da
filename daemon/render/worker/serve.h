/* epaper-render as the daemon's worker. docs/worker.md describes the protocol. */
#pragma once

/* Answers requests on MESSAGE_WORKER_FD until it closes. Returns only if it cannot start. */
int serve_daemon(void);
