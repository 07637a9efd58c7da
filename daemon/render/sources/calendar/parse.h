/* From a calendar's bytes to libical's tree. */
#pragma once

#include "render/sources/document.h"

#include <libical/ical.h>

/* Whether a line of the text begins a calendar, an event or a to-do. */
bool calendar_is_in(const char *text);
/* A new root that holds each VCALENDAR of a file, or of a CalDAV collection. */
icalcomponent *calendar_parse(const struct source_document *document, struct problem *problem);
