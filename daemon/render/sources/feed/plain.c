#include "render/sources/feed/plain.h"

#include "base/json.h"
#include "base/text.h"
#include "render/sources/charset.h"
#include "render/sources/document.h"
#include "render/sources/xml.h"

#include <ctype.h>
#include <libxml/HTMLparser.h>
#include <nettle/base64.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_TEXT 1000
#define LONGEST_MARKUP 65536
#define LARGEST_ORNAMENT 16

static bool is_one_of(const xmlNode *node, const char *const *names)
{
    return text_choice((const char *)node->name, names) >= 0;
}

static void gather_text(const xmlNode *parent, struct buffer *out)
{
    static const char *const unseen[] = {"script", "style", "figcaption", NULL};
    static const char *const blocks[] = {"p",  "br", "div", "li", "tr",  "td",         "h1",
                                         "h2", "h3", "h4",  "hr", "pre", "blockquote", NULL};
    for (const xmlNode *node = parent->children; node && out->size < LONGEST_MARKUP;
         node = node->next) {
        if ((node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE) &&
            node->content) {
            buffer_printf(out, "%s", (const char *)node->content);
        } else if (node->type == XML_ELEMENT_NODE && !is_one_of(node, unseen)) {
            const char *gap = is_one_of(node, blocks) ? " " : "";
            buffer_printf(out, "%s", gap);
            gather_text(node, out);
            buffer_printf(out, "%s", gap);
        }
    }
}

static xmlDoc *parse_html(const char *source, bool has_tags)
{
    struct buffer page = {0};
    buffer_printf(&page, "<div>");
    for (size_t i = 0; source[i] && i < LONGEST_MARKUP; i++) {
        const bool escaped = source[i] == '<' && (!has_tags || source[i + 1] == ' ');
        buffer_append(&page, escaped ? "&lt;" : source + i, escaped ? 4 : 1);
    }
    xmlDoc *html = htmlReadMemory(buffer_text(&page), (int)page.size, NULL, "UTF-8",
                                  HTML_PARSE_RECOVER | HTML_PARSE_NONET | HTML_PARSE_NOERROR |
                                      HTML_PARSE_NOWARNING | HTML_PARSE_IGNORE_ENC);
    buffer_free(&page);
    return html;
}

/* Without tags, a '<' is kept as text, as in "Vec<T>" or "x < 3". */
static void strip_markup(struct buffer *text, bool is_html)
{
    const char *source = buffer_text(text);
    const bool has_tags =
        strstr(source, "</") || strstr(source, "/>") || strcasestr(source, "<br>") ||
        (is_html &&
         (strcasestr(source, "<p>") || strcasestr(source, "<img ") || strstr(source, "=\"")));
    xmlDoc *html = has_tags || strchr(source, '&') ? parse_html(source, has_tags) : NULL;
    if (html && xmlDocGetRootElement(html)) {
        buffer_free(text);
        gather_text(xmlDocGetRootElement(html), text);
    }
    xmlFreeDoc(html);
}

/* Control characters from 128 to 159 are Windows's punctuation, taken for Latin-1. */
static void restore_punctuation(const char *text, struct buffer *out)
{
    for (const uint8_t *at = (const uint8_t *)text; *at && out->size < LONGEST_MARKUP; at++) {
        if (at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0)
            buffer_printf(out, "%s", charset_windows_character(*++at));
        else
            buffer_append(out, at, 1);
    }
}

static json_t *one_line(const char *text)
{
    char line[LONGEST_TEXT + sizeof ELLIPSIS];
    size_t length = 0;
    for (; *text && length < LONGEST_TEXT; text++) {
        const bool no_break_space = text[0] == '\xc2' && text[1] == '\xa0';
        text += no_break_space;
        if (!no_break_space && !isspace((unsigned char)*text))
            line[length++] = *text;
        else if (length > 0 && line[length - 1] != ' ')
            line[length++] = ' ';
    }
    line[length] = '\0';
    if (text[strspn(text, " \t\r\n")]) {
        const char *space = strrchr(line, ' ');
        length = space ? (size_t)(space - line) : text_valid_length(line, length);
        memcpy(line + length, ELLIPSIS, sizeof ELLIPSIS);
    }
    return json_text_or_null(text_trim(line));
}

json_t *feed_line(const char *text, enum feed_markup markup)
{
    struct buffer plain = {0}, restored = {0};
    buffer_printf(&plain, "%s", text ? text : "");
    if (markup != MARKUP_NONE)
        strip_markup(&plain, markup == MARKUP_LIKELY);
    restore_punctuation(buffer_text(&plain), &restored);
    json_t *value = one_line(buffer_text(&restored));
    buffer_free(&plain);
    buffer_free(&restored);
    return value;
}

static bool attribute_has(const xmlNode *element, const char *name, const char *part)
{
    const char *value = xml_attribute(element, name);
    return value && strcasestr(value, part);
}

/* Leaves what is not base64 as it is, and nothing of what is not text. */
static void decode_base64(struct buffer *text)
{
    struct buffer decoded = {0};
    struct base64_decode_ctx decoder;
    base64_decode_init(&decoder);
    if (buffer_reserve(&decoded, BASE64_DECODE_LENGTH(text->size)) &&
        base64_decode_update(&decoder, &decoded.size, decoded.data, text->size,
                             buffer_text(text))) {
        const bool is_text =
            text_valid_length((const char *)decoded.data, decoded.size) == decoded.size;
        text->size = 0;
        buffer_append(text, decoded.data, is_text ? decoded.size : 0);
    }
    buffer_free(&decoded);
}

/* Appends an element's text, and returns what markup it may hold. */
static enum feed_markup read_element(const xmlNode *element, enum feed_markup usual,
                                     struct buffer *text)
{
    static const char *const literal_types[] = {"text", "xhtml", "text/plain", NULL};
    const char *type = xml_attribute(element, "type");
    const bool is_literal = type && text_choice(type, literal_types) >= 0;
    gather_text(element, text);
    /* Atom 0.3 says so, and Atom 1 implies it by a media type that is neither text nor XML. */
    if (attribute_has(element, "mode", "base64") ||
        (attribute_has(element, "type", "/") && !attribute_has(element, "type", "text/") &&
         !attribute_has(element, "type", "xml")))
        decode_base64(text);
    return is_literal                               ? MARKUP_NONE
           : attribute_has(element, "type", "html") ? MARKUP_LIKELY
                                                    : usual;
}

json_t *feed_element_line(const xmlNode *element, enum feed_markup usual)
{
    struct buffer text = {0};
    const enum feed_markup markup = read_element(element, usual, &text);
    json_t *value = feed_line(buffer_text(&text), markup);
    buffer_free(&text);
    return value;
}

/* Counters, spacers and emoji are images too. */
static bool is_ornament(const xmlNode *image)
{
    static const char *const sides[] = {"width", "height"};
    bool is_tiny = false;
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        const char *side = xml_attribute(image, sides[i]);
        int64_t pixels;
        is_tiny |= side && text_to_integer(side, 0, LARGEST_ORNAMENT, &pixels);
    }
    return is_tiny || attribute_has(image, "class", "smiley") ||
           attribute_has(image, "class", "emoji") || attribute_has(image, "src", "/~ff/");
}

/* A page that loads its pictures late has a stand-in as "src". */
static xmlChar *first_image(const xmlNode *parent)
{
    static const char *const keys[] = {"data-src", "data-lazy-src", "src"};
    xmlChar *found = NULL;
    for (const xmlNode *node = parent ? parent->children : NULL; node && !found;
         node = node->next) {
        if (node->type != XML_ELEMENT_NODE)
            continue;
        if (xmlStrcasecmp(node->name, (const xmlChar *)"img") != 0) {
            found = first_image(node);
            continue;
        }
        for (size_t i = 0; !found && i < COUNT_OF(keys) && !is_ornament(node); i++)
            if (xmlHasProp(node, (const xmlChar *)keys[i]) &&
                !attribute_has(node, keys[i], "data:"))
                found = xmlGetProp(node, (const xmlChar *)keys[i]);
    }
    return found;
}

xmlChar *feed_image_in_html(const char *text)
{
    xmlDoc *html = text && strcasestr(text, "<img") ? parse_html(text, true) : NULL;
    xmlChar *found = html ? first_image(xmlDocGetRootElement(html)) : NULL;
    xmlFreeDoc(html);
    return found;
}

xmlChar *feed_image_in_element(const xmlNode *element)
{
    struct buffer text = {0};
    xmlChar *found = first_image(element);
    if (!found && read_element(element, MARKUP_LIKELY, &text) != MARKUP_NONE)
        found = feed_image_in_html(buffer_text(&text));
    buffer_free(&text);
    return found;
}
