/* Inside the store: connecting to the database in its directory. */
#pragma once

#include "store/database.h"

/* Creates, repairs and migrates it, as need be. */
bool opening_connect(struct store *store, struct problem *problem);
/* The same, or to a copy if the disk refuses that work. */
bool opening_connect_or_stand_in(struct store *store, struct problem *problem);
/* To the file as it is, or to an empty database if there is none. */
bool opening_connect_to_read(struct store *store, struct problem *problem);
