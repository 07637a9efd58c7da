#include "base/json.h"
#include "base/text.h"
#include "base/warnings.h"
#include "render/sources/feed/reading.h"

#include <libxml/uri.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_LIMIT 20

void feed_offer_date(struct feed_reading *reading, struct feed_entry *entry, const char *text)
{
    if (entry->is_dated || !text)
        return;
    entry->is_dated = feed_date_read(&reading->dates, text, &entry->published);
    if (!entry->is_dated && !reading->unread_date[0])
        text_copy(reading->unread_date, sizeof reading->unread_date, text);
}

static int compare_entries(const void *a, const void *b)
{
    const struct feed_entry *left = a, *right = b;
    if (left->published != right->published)
        return left->published > right->published ? -1 : 1;
    return (left->place > right->place) - (left->place < right->place);
}

/* One with no date stays behind the one that it followed. */
static void sort_newest_first(struct feed_entry *entries, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!entries[i].is_dated)
            entries[i].published = i > 0 ? entries[i - 1].published : INT64_MAX;
    if (count)
        qsort(entries, count, sizeof *entries, compare_entries);
}

static bool is_empty(json_t *item)
{
    const char *key;
    json_t *value;
    json_object_foreach (item, key, value)
        if (!json_is_null(value))
            return false;
    return true;
}

json_t *feed_items(const struct feed_reading *reading, struct buffer *list,
                   json_t *(*describe)(const void *item, const void *context), const void *context)
{
    const json_t *options = reading->document->options;
    const size_t limit = (size_t)json_member_integer(options, "limit", DEFAULT_LIMIT);
    struct feed_entry *entries = (struct feed_entry *)list->data;
    const size_t count = list->size / sizeof *entries;
    json_t *items = json_array();
    bool lacks_date = false;
    if (strcmp(json_member_text(options, "order", "newest"), "newest") == 0)
        sort_newest_first(entries, count);
    for (size_t i = 0; i < count && json_array_size(items) < limit; i++) {
        json_t *item = describe(entries[i].item, context);
        if (entries[i].is_dated)
            json_object_set_new(item, "published", json_integer(entries[i].published));
        lacks_date |= !entries[i].is_dated;
        if (!is_empty(item))
            json_array_append(items, item);
        json_decref(item);
    }
    if (lacks_date && reading->unread_date[0])
        warnings_array_add(reading->document->warnings,
                           "the date \"%s\" cannot be read with certainty, so its item has none",
                           reading->unread_date);
    return items;
}

json_t *feed_item(json_t *title, json_t *link, json_t *summary, json_t *author, json_t *image)
{
    return json_pack("{s:o, s:o, s:o, s:n, s:o, s:o}", "title", title, "link", link, "summary",
                     summary, "published", "author", author, "image", image);
}

/* libxml2 takes only URLs in which spaces and accents are escaped. */
static xmlChar *escaped(const char *url)
{
    return xmlURIEscapeStr((const xmlChar *)url, (const xmlChar *)":/?#[]@!$&'()*+,;=%");
}

json_t *feed_link(const char *written, const char *base)
{
    char *copy = strdup(written ? written : "");
    const char *link = copy ? text_trim(copy) : "";
    const bool is_relative = link[0] && base && link[strcspn(link, ":/?#")] != ':';
    xmlChar *reference = is_relative ? escaped(link) : NULL,
            *from = is_relative ? escaped(base) : NULL;
    xmlChar *whole = reference && from ? xmlBuildURI(reference, from) : NULL;
    json_t *value = json_text_or_null(whole ? (const char *)whole : link);
    xmlFree(whole);
    xmlFree(from);
    xmlFree(reference);
    free(copy);
    return value;
}

json_t *feed_either(json_t *first, json_t *second)
{
    json_decref(json_is_null(first) ? first : second);
    return json_is_null(first) ? second : first;
}
