#pragma once

#include <stdbool.h>
#include <sys/types.h>

/* Makes the kernel seem to have no Landlock, for this process and its children. */
void hide_landlock(void);
/* Runs `trial` in a process and group of its own. Returns its result, or 128 + a fatal signal. */
int in_child(int (*trial)(void));
/* The first child of this process with that name (a zombie too), or 0. */
pid_t find_child(const char *name);
pid_t find_other_child(const char *name, pid_t known);
void pause_ms(long ms);
