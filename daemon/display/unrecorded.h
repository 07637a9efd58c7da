/*
 * With no record of a refresh, a restarted daemon would repeat it too soon. A mark in memory-backed
 * storage closes that gap; it is gone after a reboot, when the uptime proves the rest instead.
 */
#pragma once

#include <stdbool.h>

struct unrecorded_mark {
    char *path;
    bool is_set;
};

/* Looks for the mark of an earlier process. False when memory ran out. */
bool unrecorded_open(struct unrecorded_mark *mark, const char *state_dir, const char *display);
void unrecorded_set(struct unrecorded_mark *mark, bool is_set);
/* A mark that is set stays. */
void unrecorded_close(struct unrecorded_mark *mark);
