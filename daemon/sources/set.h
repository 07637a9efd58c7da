/* A dashboard's sources, read once. A set never changes, so any thread may hold and share it. */
#pragma once

#include "base/problem.h"

#include <stddef.h>

#define MOST_SOURCES 32

/* NULL stands for no sources, and is accepted wherever a set is. */
struct source_set;
struct definition;

/*
 * Reads a "sources" object (or NULL) into a new reference, and keeps nothing of the JSON. Fails
 * only when memory ran out: a mistake stays in the set, for sources_validate to refuse or for the
 * source's status to show, so that a stored dashboard always renders.
 */
bool source_set_parse(const json_t *written, const struct source_set **set,
                      struct problem *problem);
const struct source_set *source_set_retain(const struct source_set *set);
void source_set_release(const struct source_set *set);
size_t source_set_count(const struct source_set *set);
/* A 422 unless it has an `image` source of that name. */
bool source_set_has_picture(const struct source_set *set, const char *name,
                            struct problem *problem);

/* For this folder. The definitions are in the order written, and live as long as the set. */
const struct definition *source_set_at(const struct source_set *set, size_t index);
const struct definition *source_set_find(const struct source_set *set, const char *name);
/* False when it was no object, or had more than MOST_SOURCES members. */
bool source_set_is_whole(const struct source_set *set);
