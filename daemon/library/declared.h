/* Dashboards and playlists that are declared in files beside the configuration. */
#pragma once

#include "config/config.h"

/* A list of them, each in the form of a stored document. NULL is the empty list. */
struct declared {
    struct declared *next;
    const char *kind;
    char name[NAME_MAX_LENGTH + 1];
    char *facts, *text; /* JSON */
};

/* Leaves layouts to be checked when they are first shown, so that starting needs no worker. */
bool declared_load(const struct config *config, struct declared **list, struct problem *problem);
/* Reads them, has a worker check the layouts too, and keeps nothing. */
bool declared_check(const struct config *config, struct problem *problem);
const struct declared *declared_find(const struct declared *list, const char *kind,
                                     const char *name);
void declared_free(struct declared *list);
