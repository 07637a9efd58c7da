/* RSS 0.9 to 2.0, Atom 0.3 and 1, and their usual extensions. */
#include "base/json.h"
#include "base/text.h"
#include "render/sources/feed/plain.h"
#include "render/sources/feed/reading.h"
#include "render/sources/xml.h"

#include <string.h>
#include <strings.h>

#define FIELDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* A namespace is known by a part of its URI, as feeds misspell the rest. */
static const char *const namespaces[][2] = {
    {"dc:", "purl.org/dc/"},       {"content:", "modules/content"},
    {"media:", "yahoo.com/mrss"},  {"itunes:", "itunes.com/dtds"},
    {"atom:", "w3.org/2005/Atom"}, {"xhtml:", "w3.org/1999/xhtml"}};

static bool is_own(const xmlNode *node)
{
    const xmlNs *around = node->parent->type == XML_ELEMENT_NODE ? node->parent->ns : NULL;
    return !node->ns || !node->ns->prefix || (around && xmlStrEqual(node->ns->href, around->href));
}

static bool is_named(const xmlNode *node, const char *name)
{
    return node->type == XML_ELEMENT_NODE && strcasecmp((const char *)node->name, name) == 0;
}

/* `field` has a prefix from the list above, or none for the feed's own namespace. */
static bool is_field(const xmlNode *node, const char *field)
{
    const char *colon = strchr(field, ':');
    /* A prefix that was never declared stays in the name. */
    if (is_named(node, field))
        return is_own(node);
    if (!colon || !is_named(node, colon + 1) || !node->ns || !node->ns->href)
        return false;
    for (size_t i = 0; i < COUNT_OF(namespaces); i++)
        if (strncmp(field, namespaces[i][0], strlen(namespaces[i][0])) == 0)
            return strcasestr((const char *)node->ns->href, namespaces[i][1]) != NULL;
    return false;
}

static const xmlNode *find_from(const xmlNode *node, const char *field)
{
    while (node && !is_field(node, field))
        node = node->next;
    return node;
}

static const xmlNode *child(const xmlNode *parent, const char *field)
{
    return parent ? find_from(parent->children, field) : NULL;
}

/* Goes through the children that are the first of some fields, then those of the next. */
struct search {
    const xmlNode *parent;
    const char *const *fields;
    const xmlNode *node;
};

static bool advance(struct search *search)
{
    if (search->node && !(search->node = find_from(search->node->next, *search->fields)))
        search->fields++;
    while (!search->node && *search->fields &&
           !(search->node = child(search->parent, *search->fields)))
        search->fields++;
    return search->node != NULL;
}

static json_t *first_line(const xmlNode *parent, const char *const *fields, enum feed_markup markup)
{
    json_t *line = json_null();
    for (struct search at = {parent, fields, NULL}; json_is_null(line) && advance(&at);)
        line = feed_element_line(at.node, markup);
    return line;
}

static bool attribute_starts(const xmlNode *node, const char *name, const char *start)
{
    const char *text = xml_attribute(node, name);
    return text && strncasecmp(text, start, strlen(start)) == 0;
}

/* Frees `written`. */
static json_t *resolve(xmlChar *written, const xmlNode *node, const char *base)
{
    xmlChar *declared = written ? xmlNodeGetBase(node->doc, node) : NULL;
    json_t *own_base = feed_link((const char *)declared, base);
    json_t *link = feed_link((const char *)written,
                             json_is_string(own_base) ? json_string_value(own_base) : base);
    json_decref(own_base);
    xmlFree(declared);
    xmlFree(written);
    return link;
}

static json_t *address_in(const xmlNode *node, const char *base)
{
    const char *attribute = xml_attribute(node, "href")  ? "href"
                            : xml_attribute(node, "url") ? "url"
                                                         : NULL;
    return resolve(attribute ? xmlGetProp(node, (const xmlChar *)attribute)
                             : xmlNodeGetContent(node),
                   node, base);
}

static json_t *link_of(const xmlNode *parent, const char *base)
{
    json_t *link = json_null();
    for (struct search at = {parent, FIELDS("link", "atom:link"), NULL};
         json_is_null(link) && advance(&at);)
        if (!xml_attribute(at.node, "rel") || attribute_starts(at.node, "rel", "alternate"))
            link = address_in(at.node, base);
    const xmlNode *guid = child(parent, "guid");
    if (!json_is_null(link) || !guid || attribute_starts(guid, "isPermaLink", "false"))
        return link;
    link = address_in(guid, NULL);
    if (json_is_string(link) && strncasecmp(json_string_value(link), "http", 4) == 0)
        return link;
    json_decref(link);
    return json_null();
}

/* Where no type is given, the file's name may tell. */
static bool is_picture(const xmlNode *node)
{
    static const char *const endings[] = {".jpg", ".jpeg", ".png", ".gif", ".webp", ".avif"};
    if (xml_attribute(node, "medium") || attribute_starts(node, "type", "audio") ||
        attribute_starts(node, "type", "video") || attribute_starts(node, "type", "image"))
        return attribute_starts(node, "medium", "image") || attribute_starts(node, "type", "image");
    const char *url = xml_attribute(node, "url");
    bool found = false;
    for (size_t i = 0; url && i < COUNT_OF(endings); i++)
        found |= strcasestr(url, endings[i]) != NULL;
    return found;
}

static const xmlNode *attached_picture(const xmlNode *item, const xmlNode *media)
{
    struct search searches[] = {{media, FIELDS("media:content"), NULL},
                                {item, FIELDS("enclosure", "link"), NULL}};
    for (size_t i = 0; i < COUNT_OF(searches); i++)
        while (advance(&searches[i]))
            if (is_picture(searches[i].node))
                return searches[i].node;
    const xmlNode *const others[] = {
        child(media, "media:thumbnail"), child(item, "media:thumbnail"),
        child(child(media, "media:content"), "media:thumbnail"), child(item, "itunes:image")};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (others[i])
            return others[i];
    return NULL;
}

static json_t *image_of(const xmlNode *item, const xmlNode *media, const char *base)
{
    const xmlNode *attached = attached_picture(item, media);
    json_t *image = attached ? address_in(attached, base) : json_null();
    struct search at = {item, FIELDS("description", "summary", "content:encoded", "content"), NULL};
    while (json_is_null(image) && advance(&at))
        image = resolve(feed_image_in_element(at.node), at.node, base);
    return image;
}

static json_t *describe(const void *entry, const void *base)
{
    const xmlNode *item = entry, *group = child(item, "media:group"), *media = group ? group : item;
    json_t *title = first_line(item, FIELDS("title", "dc:title", "itunes:title", "atom:title"),
                               MARKUP_POSSIBLE);
    json_t *summary =
        first_line(item,
                   FIELDS("description", "summary", "dc:description", "atom:summary",
                          "content:encoded", "content", "atom:content", "itunes:summary",
                          "itunes:subtitle", "abstract", "fullitem", "body", "xhtml:body"),
                   MARKUP_LIKELY);
    json_t *author = first_line(item, FIELDS("dc:creator"), MARKUP_POSSIBLE);
    for (const char *const *field = FIELDS("author", "atom:author"); *field; field++)
        author =
            feed_either(author, first_line(child(item, *field), FIELDS("name"), MARKUP_POSSIBLE));
    return feed_item(
        feed_either(title, first_line(media, FIELDS("media:title"), MARKUP_POSSIBLE)),
        link_of(item, base),
        feed_either(summary, first_line(media, FIELDS("media:description"), MARKUP_LIKELY)),
        feed_either(author, first_line(item, FIELDS("author", "dc:author", "itunes:author"),
                                       MARKUP_POSSIBLE)),
        image_of(item, media, base));
}

static void add_entries(struct feed_reading *reading, const xmlNode *parent, struct buffer *entries)
{
    static const char *const dates[] = {"pubDate",      "published",   "issued",  "atom:published",
                                        "dc:date",      "dc:issued",   "updated", "modified",
                                        "atom:updated", "dc:modified", "created", "dc:created"};
    for (const xmlNode *node = parent->children; node; node = node->next) {
        if (!is_named(node, "item") && !is_named(node, "entry"))
            continue;
        struct feed_entry entry = {.item = node, .place = entries->size / sizeof entry};
        for (size_t i = 0; i < COUNT_OF(dates) && !entry.is_dated; i++) {
            json_t *line = first_line(node, FIELDS(dates[i]), MARKUP_NONE);
            feed_offer_date(reading, &entry, json_string_value(line));
            json_decref(line);
        }
        buffer_append(entries, &entry, sizeof entry);
    }
}

static bool is_on_another_host(const char *url, const char *other)
{
    const char *host = url ? strstr(url, "://") : NULL;
    const char *other_host = other ? strstr(other, "://") : NULL;
    return host && (!other_host || strncasecmp(host, other_host, 3 + strcspn(host + 3, "/")) != 0);
}

static void read_language(const xmlNode *channel, struct date_reader *dates)
{
    xmlChar *declared = xmlNodeGetLang(channel);
    json_t *language =
        feed_either(first_line(channel, FIELDS("language", "dc:language"), MARKUP_NONE),
                    json_text_or_null((const char *)declared));
    text_copy(dates->language, sizeof dates->language,
              json_is_string(language) ? json_string_value(language) : "");
    json_decref(language);
    xmlFree(declared);
}

json_t *feed_from_xml(struct feed_reading *reading, const xmlNode *root)
{
    const bool is_entry = is_named(root, "entry"), is_atom = is_entry || is_named(root, "feed");
    const xmlNode *channel = is_atom ? root : root->children;
    while (channel && !is_atom && !is_named(channel, "channel"))
        channel = channel->next;
    if (!channel && !is_named(root, "rss"))
        return NULL;
    channel = channel ? channel : root;
    const char *location = json_member_text(reading->document->options, "location", NULL);
    json_t *link = link_of(channel, location);
    /* RSS names no base. Where another host serves the feed, its links are still the site's. */
    const char *site = json_string_value(link);
    const char *base =
        (!is_atom || !location) && is_on_another_host(site, location) ? site : location;

    struct buffer entries = {0};
    read_language(channel, &reading->dates);
    add_entries(reading, is_entry ? root->parent : channel, &entries);
    /* RSS 1 has its items beside the channel. */
    if (channel != root)
        add_entries(reading, root, &entries);
    json_t *items = feed_items(reading, &entries, describe, base);
    buffer_free(&entries);
    return json_pack("{s:o, s:o, s:o, s:o}", "title",
                     first_line(channel, FIELDS("title", "dc:title"), MARKUP_POSSIBLE), "link",
                     link, "description",
                     first_line(channel,
                                FIELDS("description", "subtitle", "tagline", "dc:description",
                                       "itunes:subtitle", "itunes:summary"),
                                MARKUP_LIKELY),
                     "items", items);
}
