/*
 * What users store or declare: assets, dashboards, their data and playlists. Every function of this
 * folder is thread-safe, and none tells anyone of a change: that is the caller's to do. A `tag` is
 * filled with that of the content which was read or stored.
 */
#pragma once

#include "library/declared.h"
#include "library/revision.h"
#include "sources/sources.h"

struct library;

/* Holds nothing declared until library_adopt. NULL when memory ran out. */
struct library *library_new(const struct config *config, struct store *store, struct worker *worker,
                            struct sources *sources);
void library_free(struct library *library);

/* Nothing is stored or deleted in between. Reading goes on. Never wait for the worker meanwhile. */
void library_hold(struct library *library);
void library_release(struct library *library);

/* While it is held. Retains the configuration, and takes over `declared`. */
void library_adopt(struct library *library, const struct config *config, struct declared *declared);
