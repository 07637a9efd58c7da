/* The worker's system call filter. */
#pragma once

#include <stdbool.h>

/* From here on, every call that is not on the list fails with ENOSYS. */
bool syscalls_restrict(void);
