/* What the readers of XML feeds and of JSON Feed share. */
#pragma once

#include "render/sources/document.h"
#include "render/sources/feed/date.h"

#include <libxml/tree.h>

struct feed_reading {
    const struct source_document *document;
    struct date_reader dates;
    char unread_date[80]; /* the first, for a warning */
};

/* One item, with its date read and the rest left until it is known to be wanted. */
struct feed_entry {
    const void *item;
    size_t place; /* in the file */
    bool is_dated;
    int64_t published;
};

/* The first of some texts that is a date gives the entry's. A NULL is passed over. */
void feed_offer_date(struct feed_reading *reading, struct feed_entry *entry, const char *text);
/* A new array of the newest in a list of entries, but for those with nothing in them. `describe` is
 * given `context`. */
json_t *feed_items(const struct feed_reading *reading, struct buffer *list,
                   json_t *(*describe)(const void *item, const void *context), const void *context);
/* Takes over the values. */
json_t *feed_item(json_t *title, json_t *link, json_t *summary, json_t *author, json_t *image);
/* A new absolute URL, or as written if there is no base; null for none. Either may be NULL. */
json_t *feed_link(const char *written, const char *base);
/* Takes over both, and returns the first unless it is null. */
json_t *feed_either(json_t *first, json_t *second);

/* Each returns a new {"title", "link", "description", "items"}, or NULL if it is no feed. */
json_t *feed_from_xml(struct feed_reading *reading, const xmlNode *root);
json_t *feed_from_json(struct feed_reading *reading, const json_t *feed);
