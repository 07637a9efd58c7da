#include "render/sources/calendar/property.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/json.h"
#include "base/text.h"
#include "render/sources/document.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define LONGEST_TEXT 2000
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

json_t *property_value(const char *text)
{
    char copy[LONGEST_TEXT + sizeof ELLIPSIS];
    if (!text_copy(copy, LONGEST_TEXT, text ? text : ""))
        memcpy(copy + strlen(copy), ELLIPSIS, sizeof ELLIPSIS);
    return json_text_or_null(text_trim(copy));
}

const char *property_text(icalcomponent *component, icalproperty_kind kind)
{
    icalproperty *property = icalcomponent_get_first_property(component, kind);
    return property ? icalvalue_get_text(icalproperty_get_value(property)) : NULL;
}

const char *property_if_named(icalproperty *property, const char *name)
{
    const char *own =
        icalproperty_isa(property) == ICAL_X_PROPERTY ? icalproperty_get_x_name(property) : NULL;
    return own && strcasecmp(own, name) == 0 ? icalproperty_get_x(property) : NULL;
}

const char *property_extension(icalcomponent *component, const char *name)
{
    const char *text = NULL;
    for (icalproperty *property = icalcomponent_get_first_property(component, ICAL_X_PROPERTY);
         property && !text; property = icalcomponent_get_next_property(component, ICAL_X_PROPERTY))
        text = property_if_named(property, name);
    return text;
}

bool property_says(const char *text, const char *word)
{
    return text && strncasecmp(text + strspn(text, " "), word, strlen(word)) == 0;
}

json_t *colour_value(icalcomponent *component)
{
    static const char *const extensions[] = {"X-APPLE-CALENDAR-COLOR", "X-OUTLOOK-COLOR",
                                             "X-FUNAMBOL-COLOR"};
    const char *given = property_text(component, ICAL_COLOR_PROPERTY);
    for (size_t i = 0; !given && i < COUNT_OF(extensions); i++)
        given = property_extension(component, extensions[i]);
    char text[32];
    uint8_t rgb[3];
    /* Apple adds the opacity. */
    snprintf(text, sizeof text, property_says(given, "#") ? "%.7s" : "%s", given ? given : "");
    if (!text[strspn(text, LETTERS)])
        return json_text_or_null(text);
    return text_to_colour(text, rgb) ? json_sprintf("#%02x%02x%02x", rgb[0], rgb[1], rgb[2])
                                     : json_null();
}

json_t *local_date_value(int64_t instant)
{
    const struct civil_time date = calendar_local(instant * SECOND_MS);
    return json_sprintf("%04d-%02d-%02d", date.year, date.month, date.day);
}
