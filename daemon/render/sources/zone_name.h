/* From a time zone as another program names it to the system's name for it. */
#pragma once

#include <stdbool.h>

#define ZONE_NAME_SIZE 64

/* An IANA name in any letter case, also a former one or one with a prefix; or a Windows name. */
bool zone_find(const char *given, char name[ZONE_NAME_SIZE]);
/* By the places in a label, such as Outlook's "(UTC-05:00) Eastern Time (US & Canada)". */
bool zone_guess(const char *label, char name[ZONE_NAME_SIZE]);
/* Reads the seconds east in "GMT-0500", "+2" or such a label. Returns what follows, or NULL. */
const char *zone_read_offset(const char *text, int *seconds);
