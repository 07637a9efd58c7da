#include "render/sources/calendar/caldav.h"

#include "base/fetch.h"
#include "render/sources/xml.h"

#include <string.h>

#define OPENING_BYTES 300

struct collection {
    struct buffer properties, members;
    bool is_folder, is_calendar;
};

static void add_property(const char *name, const char *value, struct buffer *out)
{
    buffer_printf(out, "%s:", name);
    for (; *value; value++)
        buffer_printf(out, strchr("\\;,", *value) ? "\\%c" : "%c",
                      strchr("\r\n", *value) ? ' ' : *value);
    buffer_printf(out, "\n");
}

static void gather(const xmlNode *parent, struct collection *collection)
{
    for (const xmlNode *node = parent->children; node; node = node->next) {
        if (node->type != XML_ELEMENT_NODE)
            continue;
        const char *name = (const char *)node->name;
        collection->is_folder |= strcmp(name, "collection") == 0;
        collection->is_calendar |= strcmp(name, "calendar") == 0;
        const bool is_member = strcmp(name, "calendar-data") == 0;
        const char *property = strcmp(name, "displayname") == 0      ? "X-WR-CALNAME"
                               : strcmp(name, "calendar-color") == 0 ? "X-APPLE-CALENDAR-COLOR"
                                                                     : NULL;
        xmlChar *text = is_member || property ? xmlNodeGetContent(node) : NULL;
        const char *start = text ? (char *)text + strspn((char *)text, " \t\r\n") : NULL;
        if (!start)
            gather(node, collection);
        else if (is_member)
            buffer_printf(&collection->members, "%s\n\n", start);
        else if (start[0])
            add_property(property, start, &collection->properties);
        xmlFree(text);
    }
}

bool caldav_unwrap(struct buffer *text, struct problem *problem)
{
    const char *start = buffer_text(text) + strspn(buffer_text(text), " \t\n");
    if (*start != '<' || !memmem(start, strnlen(start, OPENING_BYTES), "multistatus", 11))
        return true;
    struct collection collection = {0};
    bool ok = true;
    char *rest = (char *)text->data;
    for (const char *reply; ok && (reply = strsep(&rest, FETCH_DAV_SEPARATOR)) && reply[0];) {
        int line;
        xmlDoc *tree = xml_parse(reply, &line);
        if (tree)
            gather(xmlDocGetRootElement(tree), &collection);
        else
            ok = problem_set(problem, PROBLEM_UNUSABLE,
                             "the CalDAV reply is cut short or damaged at line %d", line);
        xmlFreeDoc(tree);
    }
    if (ok && collection.is_folder && !collection.is_calendar)
        ok = problem_set(
            problem, PROBLEM_UNUSABLE,
            "the address is that of a CalDAV account or folder; give that of one of its calendars");
    buffer_free(text);
    buffer_printf(text, "BEGIN:VCALENDAR\n%sEND:VCALENDAR\n%s", buffer_text(&collection.properties),
                  buffer_text(&collection.members));
    const bool failed = text->failed || collection.properties.failed || collection.members.failed;
    buffer_free(&collection.properties);
    buffer_free(&collection.members);
    return ok && (!failed || problem_no_memory(problem));
}
