/* RSS 0.9 to 2.0 and Atom as {"title", "link", "description", "items"}. */
#include "base/json.h"
#include "base/text.h"
#include "render/sources/document.h"
#include "render/sources/feed/plain.h"
#include "render/sources/xml.h"

#include <string.h>
#include <strings.h>

#define DEFAULT_LIMIT 20

/* Namespaces are known by a part of their URI, as feeds misspell the rest. */
#define OWN NULL
#define DUBLIN_CORE "purl.org/dc/"
#define CONTENT "modules/content"
#define MEDIA "yahoo.com/mrss"

static bool is_element(const xmlNode *node, const char *space, const char *name)
{
    if (node->type != XML_ELEMENT_NODE || strcasecmp((const char *)node->name, name) != 0)
        return false;
    if (space != OWN)
        return node->ns && node->ns->href && strstr((const char *)node->ns->href, space);
    const xmlNs *around = node->parent->type == XML_ELEMENT_NODE ? node->parent->ns : NULL;
    return !node->ns || !node->ns->prefix || node->ns == around;
}

static const xmlNode *child(const xmlNode *parent, const char *space, const char *name)
{
    for (const xmlNode *node = parent ? parent->children : NULL; node; node = node->next)
        if (is_element(node, space, name) && (node->children || node->properties))
            return node;
    return NULL;
}

static json_t *attribute(const xmlNode *node, const char *name)
{
    xmlChar *text = node ? xmlGetProp(node, (const xmlChar *)name) : NULL;
    json_t *value = json_text_or_null(text ? text_trim((char *)text) : NULL);
    xmlFree(text);
    return value;
}

static bool attribute_starts(const xmlNode *node, const char *name, const char *start)
{
    xmlChar *text = node ? xmlGetProp(node, (const xmlChar *)name) : NULL;
    const bool starts = text && strncmp((const char *)text, start, strlen(start)) == 0;
    xmlFree(text);
    return starts;
}

/* Takes over both, and returns the first unless it is null. */
static json_t *either(json_t *first, json_t *second)
{
    json_decref(json_is_null(first) ? first : second);
    return json_is_null(first) ? second : first;
}

static json_t *link_of(const xmlNode *parent)
{
    for (const xmlNode *node = parent ? parent->children : NULL; node; node = node->next) {
        if (!is_element(node, OWN, "link") || (xmlHasProp(node, (const xmlChar *)"rel") &&
                                               !attribute_starts(node, "rel", "alternate")))
            continue;
        xmlChar *text = xmlNodeGetContent(node);
        json_t *link = either(attribute(node, "href"),
                              json_text_or_null(text ? text_trim((char *)text) : NULL));
        xmlFree(text);
        return link;
    }
    return json_null();
}

static json_t *image_of(const xmlNode *item, const xmlNode *media)
{
    const xmlNode *content = child(media, MEDIA, "content");
    const xmlNode *enclosure = child(item, OWN, "enclosure");
    if (attribute_starts(content, "medium", "image") || attribute_starts(content, "type", "image/"))
        return attribute(content, "url");
    return attribute(attribute_starts(enclosure, "type", "image/")
                         ? enclosure
                         : child(media, MEDIA, "thumbnail"),
                     "url");
}

static json_t *summary_of(const xmlNode *item, const xmlNode *media)
{
    const xmlNode *candidates[] = {child(item, OWN, "description"), child(item, OWN, "summary"),
                                   child(item, CONTENT, "encoded"), child(item, OWN, "content"),
                                   child(media, MEDIA, "description")};
    json_t *summary = json_null();
    for (size_t i = 0; i < COUNT_OF(candidates) && json_is_null(summary); i++)
        summary = feed_plain_text(candidates[i], true);
    return summary;
}

static json_t *item_value(const xmlNode *item)
{
    const xmlNode *group = child(item, MEDIA, "group"), *media = group ? group : item;
    const xmlNode *author = child(item, OWN, "author"), *name = child(author, OWN, "name");
    json_t *published = either(
        either(feed_date(child(item, OWN, "pubDate")), feed_date(child(item, OWN, "published"))),
        either(feed_date(child(item, DUBLIN_CORE, "date")),
               feed_date(child(item, OWN, "updated"))));
    return json_pack("{s:o, s:o, s:o, s:o, s:o, s:o}", "title",
                     feed_plain_text(child(item, OWN, "title"), false), "link", link_of(item),
                     "summary", summary_of(item, media), "published", published, "author",
                     either(feed_plain_text(child(item, DUBLIN_CORE, "creator"), false),
                            feed_plain_text(name ? name : author, false)),
                     "image", image_of(item, media));
}

static void add_items(const xmlNode *parent, json_t *items, size_t limit)
{
    for (const xmlNode *node = parent->children; node && json_array_size(items) < limit;
         node = node->next)
        if (is_element(node, OWN, "item") || is_element(node, OWN, "entry"))
            json_array_append_new(items, item_value(node));
}

static json_t *feed_value(const xmlNode *root, size_t limit)
{
    const bool is_atom = root && strcmp((const char *)root->name, "feed") == 0;
    const xmlNode *channel = is_atom ? root : child(root, OWN, "channel");
    if (!channel)
        return NULL;
    json_t *items = json_array();
    add_items(channel, items, limit);
    /* RSS 1 has its items beside the channel. */
    if (!is_atom)
        add_items(root, items, limit);
    return json_pack(
        "{s:o, s:o, s:o, s:o}", "title", feed_plain_text(child(channel, OWN, "title"), false),
        "link", link_of(channel), "description",
        feed_plain_text(child(channel, OWN, is_atom ? "subtitle" : "description"), true), "items",
        items);
}

/* Strict, so that a file that is cut short is refused. */
static xmlDoc *parse(const char *text, struct problem *problem)
{
    int line;
    xmlDoc *tree = xml_parse(text, &line);
    if (!tree && (strstr(text, "<rss") || strstr(text, "<feed") || strstr(text, ":RDF")))
        problem_set(problem, PROBLEM_UNUSABLE, "the feed is cut short or damaged at line %d", line);
    else if (!tree)
        document_refuse(text, "an RSS or Atom feed", problem);
    return tree;
}

static void declared_encoding(const struct input *input, char *encoding, size_t capacity)
{
    char head[128] = "";
    if (input->size)
        memcpy(head, input->data, input->size < sizeof head ? input->size : sizeof head - 1);
    head[strcspn(head, ">")] = '\0';
    document_parameter(head, "encoding", encoding, capacity);
}

json_t *feed_read(const struct source_document *document, struct problem *problem)
{
    struct buffer text = {0};
    char encoding[40];
    declared_encoding(&document->input, encoding, sizeof encoding);
    xmlDoc *tree = document_text(document, encoding, &text, problem)
                       ? parse(buffer_text(&text), problem)
                       : NULL;
    const size_t limit = (size_t)json_member_integer(document->options, "limit", DEFAULT_LIMIT);
    json_t *value = tree ? feed_value(xmlDocGetRootElement(tree), limit) : NULL;
    if (tree && !value)
        document_refuse(buffer_text(&text), "an RSS or Atom feed", problem);
    xmlFreeDoc(tree);
    buffer_free(&text);
    return value;
}
