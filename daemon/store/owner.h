/* Inside the store: which process owns a state directory. */
#pragma once

#include "store/database.h"

#include <sys/types.h>

/* Fails with a 409 when another process has it. */
bool owner_claim(struct store *store, struct problem *problem);
/* Lets owner_find tell, if a read-only disk kept owner_claim from that. */
void owner_announce(struct store *store);
void owner_release(struct store *store);
/* The daemon that has the directory: its process id, 0 for none, or -1 if it cannot be named. */
pid_t owner_find(const char *directory);
