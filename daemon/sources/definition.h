/* One entry of a dashboard's "sources", as the user wrote it. */
#pragma once

#include "base/digest.h"
#include "base/problem.h"

#include <stdint.h>

#define MOST_SOURCES 32

/* Checks keys and values, but not where the URL leads. A mistake sets problem->path to the key. */
bool definition_check(const json_t *definition, struct problem *problem);

/* The rest take a checked definition. */
bool definition_is(const json_t *definition, const char *type);
/* False for `system`, and for a document given as "content". */
bool definition_is_fetched(const json_t *definition);
/* The least time between two fetches; 0 when not given. */
int64_t definition_refresh_ms(const json_t *definition);
/* Equal for definitions that ask for the same document, however they read it. */
void definition_identity(const json_t *definition, char identity[DIGEST_TEXT_SIZE]);
/* A new copy for the worker: numbers as numbers, choices in lower case, and no credentials. */
json_t *definition_for_parser(const json_t *definition);
