/* What calendars, events and to-dos say of themselves, and the same as a dashboard's data. */
#pragma once

#include <jansson.h>
#include <libical/ical.h>
#include <stdbool.h>
#include <stdint.h>

/* These are NULL when it has none. Each moves the component's cursor over its properties. */
const char *property_text(icalcomponent *component, icalproperty_kind kind);
const char *property_extension(icalcomponent *component, const char *name);
/* The text of this property if it has that X- name, else NULL. */
const char *property_if_named(icalproperty *property, const char *name);
/* Whether the text is there and begins with the word, in any letter case. */
bool property_says(const char *text, const char *word);

/* New values: text of bounded length or null; "#rrggbb", a CSS name or null; "2027-01-13". */
json_t *property_value(const char *text);
json_t *colour_value(icalcomponent *component);
json_t *local_date_value(int64_t instant);
