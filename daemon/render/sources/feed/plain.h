/* The text and dates inside a feed. */
#pragma once

#include "base/buffer.h"

#include <jansson.h>
#include <libxml/tree.h>

/* A new one-line string of an element's text, or null. `is_html` if its text may be markup. */
json_t *feed_plain_text(const xmlNode *element, bool is_html);
/* Seconds since 1970 from an RFC 822 or ISO 8601 date, or null. */
json_t *feed_date(const xmlNode *element);
