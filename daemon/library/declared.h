/* Dashboards and playlists that are declared in files beside the configuration. */
#pragma once

#include "config/config.h"

struct worker;

/* A list of them, each in the form of a stored document. NULL is the empty list. */
struct declared {
    struct declared *next;
    const char *kind;
    char name[NAME_MAX_LENGTH + 1];
    char *facts, *text; /* JSON */
};

/* With no worker, as at a start, layouts are left to be checked when they are first shown. */
bool declared_load(const struct config *config, struct worker *worker, struct declared **list,
                   struct problem *problem);
const struct declared *declared_find(const struct declared *list, const char *kind,
                                     const char *name);
void declared_free(struct declared *list);
