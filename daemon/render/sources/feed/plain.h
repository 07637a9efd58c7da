/* The words and the first picture in a feed's markup. */
#pragma once

#include <jansson.h>
#include <libxml/tree.h>

/* A title rarely has markup, and a description often. */
enum feed_markup { MARKUP_NONE, MARKUP_POSSIBLE, MARKUP_LIKELY };

/* A new string of one line, or null. The text may be NULL. */
json_t *feed_line(const char *text, enum feed_markup markup);
/* The same for an element, whose own type overrides what is usual. */
json_t *feed_element_line(const xmlNode *element, enum feed_markup usual);

/* The address as written, for xmlFree; or NULL. */
xmlChar *feed_image_in_html(const char *text);
xmlChar *feed_image_in_element(const xmlNode *element);
