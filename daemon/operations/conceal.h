/* Takes out of an answer what the read-only token may not learn. */
#pragma once

#include <jansson.h>

/*
 * A new copy without the passwords in URLs and the words of private events, wherever they stand:
 * fetched, pushed or written into a dashboard. NULL when memory ran out.
 */
json_t *conceal(const json_t *document);
