/* Sees the store through a time when its disk is read-only or full. For the main thread. */
#pragma once

#include "operations/sign.h"

#include <signal.h>

/* Raised when the store stops being writable. It is ignored unless it is waited for. */
#define DISK_SIGNAL SIGURG
#define DISK_LOOK_MS 2000

enum disk_state {
    DISK_WRITABLE,
    DISK_FAILING,     /* look again after DISK_LOOK_MS */
    DISK_OUT_OF_REACH /* it is writable, but not through the mount that systemd gave this process */
};

struct disk_watch {
    struct sign *sign;
    const char *directory;
    bool was_read_only; /* the file system itself, when the daemon started */
};

/* Both must outlive the watch. */
struct disk_watch disk_watch_start(struct sign *sign, const char *directory);
enum disk_state disk_watch_look(const struct disk_watch *watch);
