/* Other programs, run with no shell. */
#pragma once

#include "base/buffer.h"

/*
 * Looks the program up in PATH and waits for it; true when it exits with 0. With `output`, what it
 * prints is collected there and not shown.
 */
bool process_run(const char *const *arguments, struct buffer *output);
