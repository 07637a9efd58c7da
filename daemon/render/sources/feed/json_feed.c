/* JSON Feed 1 and 1.1. */
#include "base/json.h"
#include "base/text.h"
#include "render/sources/feed/plain.h"
#include "render/sources/feed/reading.h"

#include <string.h>

static const char *text_at(const json_t *object, const char *key)
{
    const char *text = json_member_text(object, key, "");
    return text[0] ? text : NULL;
}

static json_t *line_at(const json_t *object, const char *key)
{
    return feed_line(text_at(object, key), MARKUP_NONE);
}

static json_t *describe(const void *entry, const void *base)
{
    const json_t *item = entry;
    const char *html = text_at(item, "content_html");
    xmlChar *inside = feed_image_in_html(html);
    json_t *link = feed_either(feed_link(text_at(item, "url"), base),
                               feed_link(text_at(item, "external_url"), base));
    json_t *summary = feed_either(line_at(item, "summary"), line_at(item, "content_text"));
    json_t *author =
        feed_either(line_at(json_array_get(json_object_get(item, "authors"), 0), "name"),
                    line_at(json_object_get(item, "author"), "name"));
    json_t *image = feed_either(feed_link(text_at(item, "image"), base),
                                feed_link(text_at(item, "banner_image"), base));
    image = feed_either(image, feed_link((const char *)inside, base));
    xmlFree(inside);
    return feed_item(line_at(item, "title"), link,
                     json_is_null(summary) ? feed_line(html, MARKUP_LIKELY) : summary, author,
                     image);
}

json_t *feed_from_json(struct feed_reading *reading, const json_t *feed)
{
    const json_t *items = json_object_get(feed, "items");
    if (!json_is_array(items) || !strstr(json_member_text(feed, "version", ""), "jsonfeed"))
        return NULL;
    const char *location = text_at(reading->document->options, "location");
    const char *base = location ? location : text_at(feed, "home_page_url");
    struct buffer entries = {0};
    text_copy(reading->dates.language, sizeof reading->dates.language,
              json_member_text(feed, "language", ""));
    for (size_t i = 0; i < json_array_size(items); i++) {
        struct feed_entry entry = {.item = json_array_get(items, i), .place = i};
        feed_offer_date(reading, &entry, text_at(entry.item, "date_published"));
        feed_offer_date(reading, &entry, text_at(entry.item, "date_modified"));
        buffer_append(&entries, &entry, sizeof entry);
    }
    json_t *value = json_pack("{s:o, s:o, s:o, s:o}", "title", line_at(feed, "title"), "link",
                              feed_link(text_at(feed, "home_page_url"), location), "description",
                              line_at(feed, "description"), "items",
                              feed_items(reading, &entries, describe, base));
    buffer_free(&entries);
    return value;
}
