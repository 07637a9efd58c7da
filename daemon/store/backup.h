/* Work on a state directory from outside the daemon. All are safe while it runs. */
#pragma once

#include "base/problem.h"

/* Writes jobs, pictures, assets, dashboards and playlists to one file, replacing it whole. */
bool store_backup(const char *state_dir, const char *file, struct problem *problem);
/*
 * Replaces all that with a backup's content, after checking it. What the panels did since stays on
 * record, so the refresh rules hold. New files get the directory's owner.
 */
bool store_restore(const char *state_dir, const char *file, struct problem *problem);
/* Checks the database, if there is one. `in_use` says whether a daemon holds the directory. */
bool store_inspect(const char *state_dir, bool *in_use, struct problem *problem);
