/* Confines this process for good. docs/worker.md says what holds. */
#pragma once

#include <stdint.h>

/*
 * Call with one thread, as the leader of a process group: without Landlock a broker joins the
 * group as another child of our parent, which must reap it. `file_bytes` bounds each memfd.
 * Returns NULL, or a sentence on what this machine cannot enforce.
 */
const char *sandbox_enter(int64_t file_bytes);
