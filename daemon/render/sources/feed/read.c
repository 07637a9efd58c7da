/* A feed in any format as {"title", "link", "description", "items"}. */
#include "render/sources/feed/reading.h"
#include "render/sources/feed/repair.h"
#include "render/sources/xml.h"

#include <string.h>

#define WANTED "an RSS, Atom or JSON feed"

static json_t *read_xml(struct feed_reading *reading, const char *text, struct problem *problem)
{
    struct buffer repaired = {0};
    int line, unused;
    xmlDoc *tree = xml_parse(text, &line);
    if (!tree && feed_repair(text, &repaired))
        tree = xml_parse(buffer_text(&repaired), &unused);
    json_t *value = tree ? feed_from_xml(reading, xmlDocGetRootElement(tree)) : NULL;
    if (!tree && repaired.size > 0)
        problem_set(problem, PROBLEM_UNUSABLE, "the feed is cut short or damaged at line %d", line);
    else if (!value)
        document_refuse(text, WANTED, problem);
    xmlFreeDoc(tree);
    buffer_free(&repaired);
    return value;
}

static json_t *read_json(struct feed_reading *reading, struct buffer *text, struct problem *problem)
{
    json_t *feed = document_parse_json(text, problem);
    json_t *value = feed ? feed_from_json(reading, feed) : NULL;
    if (feed && !value)
        document_refuse("", WANTED, problem);
    json_decref(feed);
    return value;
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
    struct feed_reading reading = {.document = document};
    struct buffer text = {0};
    json_t *value = NULL;
    char encoding[40];
    declared_encoding(&document->input, encoding, sizeof encoding);
    if (document_text(document, encoding, &text, problem)) {
        const char *start = buffer_text(&text) + strspn(buffer_text(&text), " \t\n");
        value = *start == '{' ? read_json(&reading, &text, problem)
                              : read_xml(&reading, buffer_text(&text), problem);
    }
    json_decref(reading.dates.month_names);
    buffer_free(&text);
    return value;
}
