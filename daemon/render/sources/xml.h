/* XML as servers really send it. */
#pragma once

#include <libxml/tree.h>

/*
 * A new tree from UTF-8, whatever the text declares; or NULL, with the line of the fault. HTML's
 * entities, bare ampersands and control characters are forgiven. Any other entity becomes text, so
 * none is ever expanded.
 */
xmlDoc *xml_parse(const char *text, int *line);

/* By its local name, whatever its namespace. Borrowed from the element; NULL when it has none. */
const char *xml_attribute(const xmlNode *element, const char *name);
