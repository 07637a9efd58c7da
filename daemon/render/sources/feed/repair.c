#include "render/sources/feed/repair.h"

#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define SPACES " \t\n"
#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-.:"
#define NAME_SIZE 48
#define DEEPEST 100
#define MOST_ATTRIBUTES 40
#define LONGEST_VALUE 4096

struct repair {
    struct buffer *out;
    char open[DEEPEST][NAME_SIZE];
    size_t depth;
    bool has_ended; /* the root, or all that matters of it */
    bool lacks[2];  /* the rest of the text has no end of CDATA, or of a comment */
};

struct tag {
    char name[NAME_SIZE];
    bool closes, is_empty;
    struct buffer attributes;
};

static const char *const roots[] = {"rss", "feed", "RDF", NULL};
static const char *const items[] = {"item", "entry", NULL};
static const char *const containers[] = {"item",  "entry",  "channel",     "feed",      "source",
                                         "image", "author", "contributor", "textInput", NULL};
static const char *const fields[] = {"title",     "link",       "description",     "pubDate",
                                     "guid",      "summary",    "content",         "id",
                                     "published", "updated",    "enclosure",       "category",
                                     "dc:date",   "dc:creator", "content:encoded", NULL};
static const char *const childless[] = {"br",  "hr",   "img",   "input", "meta",      "wbr",
                                        "col", "area", "embed", "param", "enclosure", NULL};

static const char *take_name(const char *at, char name[NAME_SIZE])
{
    const size_t length = strspn(at, NAME_LETTERS);
    if (!(isalpha((unsigned char)*at) || *at == '_') || length >= NAME_SIZE)
        return NULL;
    snprintf(name, NAME_SIZE, "%.*s", (int)length, at);
    return at + length;
}

static void append_escaped(const char *text, size_t length, struct buffer *out)
{
    for (const char *at = text; at < text + length; at++) {
        const char *entity = *at == '<'   ? "&lt;"
                             : *at == '>' ? "&gt;"
                             : *at == '"' ? "&quot;"
                                          : NULL;
        buffer_append(out, entity ? entity : at, entity ? strlen(entity) : 1);
    }
}

/* Quotes a value that has none, and drops a name that comes twice. Returns what follows, or NULL.
 */
static const char *take_attribute(const char *at, struct buffer *attributes)
{
    char name[NAME_SIZE], opening[NAME_SIZE + 4];
    if (!(at = take_name(at, name)))
        return NULL;
    const char *value = at + strspn(at, SPACES);
    size_t length = 0;
    if (*value == '=') {
        value += 1 + strspn(value + 1, SPACES);
        const bool is_quoted = *value == '"' || *value == '\'';
        const char *end = is_quoted ? memchr(value + 1, *value, strnlen(value + 1, LONGEST_VALUE))
                                    : value + strcspn(value, SPACES "<>");
        if (!end || memmem(value, (size_t)(end - value), "</", 2))
            return NULL;
        value += is_quoted;
        length = (size_t)(end - value);
        at = end + is_quoted;
    }
    snprintf(opening, sizeof opening, " %s=\"", name);
    if (!strstr(buffer_text(attributes), opening)) {
        buffer_printf(attributes, "%s", opening);
        append_escaped(value, length, attributes);
        buffer_printf(attributes, "\"");
    }
    return at;
}

/* `at` is at a '<'. Returns what follows, or NULL if that begins no tag. */
static const char *take_tag(const char *at, struct tag *tag)
{
    tag->closes = at[1] == '/';
    at = take_name(at + 1 + tag->closes, tag->name);
    for (int count = 0; at && count <= MOST_ATTRIBUTES; count++) {
        at += strspn(at, SPACES);
        tag->is_empty = *at == '/';
        if (at[tag->is_empty] == '>')
            return at + tag->is_empty + 1;
        if (!*at && tag->closes)
            return at;
        at = take_attribute(at, &tag->attributes);
    }
    return NULL;
}

static void close_down_to(struct repair *repair, size_t depth)
{
    while (repair->depth > depth)
        buffer_printf(repair->out, "</%s>", repair->open[--repair->depth]);
}

/* The depth of the innermost open element with one of the names, from 1; or 0. */
static size_t innermost(const struct repair *repair, const char *const *names)
{
    size_t depth = repair->depth;
    while (depth > 0 && text_choice(repair->open[depth - 1], names) < 0)
        depth--;
    return depth;
}

static void close_element(struct repair *repair, const char *name)
{
    const size_t depth = innermost(repair, (const char *const[]){name, NULL});
    if (depth == 0)
        return;
    repair->has_ended =
        depth == 1 || (strcasecmp(name, "channel") == 0 && strcasecmp(repair->open[0], "rss") == 0);
    close_down_to(repair, repair->has_ended ? 0 : depth - 1);
}

/* An item or one of its fields ends whatever was left open before it. */
static void open_element(struct repair *repair, const struct tag *tag)
{
    const char *colon = strchr(tag->name, ':');
    if (repair->depth == 0 && text_choice(colon ? colon + 1 : tag->name, roots) < 0)
        return;
    if (text_choice(tag->name, items) >= 0 && innermost(repair, items) > 0)
        close_down_to(repair, innermost(repair, items) - 1);
    else if ((text_choice(tag->name, items) >= 0 || text_choice(tag->name, fields) >= 0) &&
             innermost(repair, containers) > 0)
        close_down_to(repair, innermost(repair, containers));
    const bool is_empty =
        tag->is_empty || repair->depth == DEEPEST || text_choice(tag->name, childless) >= 0;
    buffer_printf(repair->out, "<%s%s%s>", tag->name, buffer_text(&tag->attributes),
                  is_empty ? "/" : "");
    if (!is_empty)
        text_copy(repair->open[repair->depth++], NAME_SIZE, tag->name);
}

/* Copies CDATA and drops a comment or declaration. Returns what follows, or NULL if it is none. */
static const char *take_section(struct repair *repair, const char *at)
{
    static const char *const marks[][2] = {{"<![CDATA[", "]]>"}, {"<!--", "-->"}};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (strncmp(at, marks[i][0], strlen(marks[i][0])) != 0)
            continue;
        const char *end = repair->lacks[i] ? NULL : strstr(at + strlen(marks[i][0]), marks[i][1]);
        repair->lacks[i] = !end;
        if (end && i == 0 && repair->depth > 0)
            buffer_append(repair->out, at, (size_t)(end + 3 - at));
        return end ? end + 3 : at + strlen(marks[i][0]);
    }
    const char *end = at + 1 + strcspn(at + 1, "<>");
    return (at[1] == '?' || at[1] == '!') && *end == '>' ? end + 1 : NULL;
}

static const char *take_markup(struct repair *repair, const char *at)
{
    struct tag tag = {0};
    const char *next = take_section(repair, at);
    if (!next && (next = take_tag(at, &tag))) {
        if (tag.closes)
            close_element(repair, tag.name);
        else
            open_element(repair, &tag);
    }
    buffer_free(&tag.attributes);
    return next;
}

bool feed_repair(const char *text, struct buffer *out)
{
    struct repair repair = {.out = out};
    for (const char *at = text, *next; *at && !repair.has_ended; at = next) {
        if (*at == '<' && (next = take_markup(&repair, at)))
            continue;
        next = at + 1 + strcspn(at + 1, "<");
        if (repair.depth > 0)
            append_escaped(at, (size_t)(next - at), out);
    }
    return repair.has_ended && !out->failed;
}
