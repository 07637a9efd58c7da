#include "render/sources/feed/plain.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/json.h"
#include "base/text.h"
#include "render/sources/document.h"

#include <ctype.h>
#include <libxml/HTMLparser.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#define LONGEST_TEXT 1000
#define LONGEST_MARKUP 65536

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

/* Without tags, a '<' is kept as text, as in "Vec<T>" or "x < 3". */
static void strip_markup(struct buffer *text, bool is_html)
{
    const char *source = buffer_text(text);
    const bool has_tags = strstr(source, "</") || strstr(source, "/>") ||
                          strcasestr(source, "<br>") ||
                          (is_html && (strcasestr(source, "<p>") || strstr(source, "=\"")));
    if (!has_tags && !strchr(source, '&'))
        return;
    struct buffer page = {0};
    buffer_printf(&page, "<div>");
    for (size_t i = 0; i < text->size && i < LONGEST_MARKUP; i++) {
        const bool escaped = source[i] == '<' && (!has_tags || source[i + 1] == ' ');
        buffer_append(&page, escaped ? "&lt;" : source + i, escaped ? 4 : 1);
    }
    htmlDocPtr html = htmlReadMemory(buffer_text(&page), (int)page.size, NULL, "UTF-8",
                                     HTML_PARSE_RECOVER | HTML_PARSE_NONET | HTML_PARSE_NOERROR |
                                         HTML_PARSE_NOWARNING | HTML_PARSE_IGNORE_ENC);
    if (html && xmlDocGetRootElement(html)) {
        buffer_free(text);
        gather_text(xmlDocGetRootElement(html), text);
    }
    xmlFreeDoc(html);
    buffer_free(&page);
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

json_t *feed_plain_text(const xmlNode *element, bool is_html)
{
    struct buffer text = {0};
    if (!element)
        return json_null();
    xmlChar *type = xmlGetProp(element, (const xmlChar *)"type");
    const bool is_literal = type && strstr("text xhtml text/plain", (const char *)type) &&
                            strcmp((const char *)type, "html") != 0;
    gather_text(element, &text);
    if (!is_literal)
        strip_markup(&text, is_html);
    json_t *value = one_line(buffer_text(&text));
    xmlFree(type);
    buffer_free(&text);
    return value;
}

static int zone_offset(const char *zone)
{
    static const struct {
        const char *name;
        int hours;
    } names[] = {{"EST", -5}, {"EDT", -4}, {"CST", -6}, {"CDT", -5}, {"MST", -7},
                 {"MDT", -6}, {"PST", -8}, {"PDT", -7}, {"BST", 1},  {"CET", 1},
                 {"CEST", 2}, {"EET", 2},  {"EEST", 3}, {"JST", 9}};
    struct tm numeric = {0};
    const char *sign = strpbrk(zone, "+-");
    if (sign && strptime(sign, "%z", &numeric))
        return (int)numeric.tm_gmtoff;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcasecmp(zone + strspn(zone, " "), names[i].name) == 0)
            return names[i].hours * 3600;
    return 0;
}

static bool parse_rfc822(const char *text, int64_t *seconds)
{
    static const char *const forms[] = {"%d %b %Y %H:%M:%S", "%d %b %Y %H:%M", "%d %b %Y"};
    const char *day = text + strcspn(text, "0123456789");
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        struct tm time = {0};
        const char *zone = strptime(day, forms[i], &time);
        if (!zone)
            continue;
        const int written = time.tm_year + 1900;
        const int year = written < 70 ? written + 2000 : written < 100 ? written + 1900 : written;
        *seconds = calendar_day_number(year, time.tm_mon + 1, time.tm_mday) * (DAY_MS / SECOND_MS) +
                   time.tm_hour * 3600 + time.tm_min * 60 + time.tm_sec - zone_offset(zone);
        return true;
    }
    return false;
}

json_t *feed_date(const xmlNode *element)
{
    json_t *line = feed_plain_text(element, false), *date = json_null();
    const char *text = json_string_value(line);
    struct problem ignored;
    int64_t time;
    if (text && parse_rfc822(text, &time))
        date = json_integer(time);
    else if (text && calendar_parse_time(text, &time, &ignored))
        date = json_integer(time / SECOND_MS);
    json_decref(line);
    return date;
}
