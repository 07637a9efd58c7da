#include "render/sources/xml.h"

#include "base/buffer.h"

#include <ctype.h>
#include <libxml/HTMLparser.h>
#include <libxml/parser.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static bool is_xml_character(unsigned long code)
{
    return code == '\t' || code == '\n' || code == '\r' || (code >= ' ' && code < 0xd800) ||
           (code >= 0xe000 && code < 0xfffe) || (code >= 0x10000 && code <= 0x10ffff);
}

/* Appends the reference at `at`, which starts with '&', and returns how much of it was used. */
static size_t mend_reference(const char *at, struct buffer *out)
{
    char name[16];
    size_t length = 0;
    for (; length < sizeof name - 1 &&
           (isalnum((unsigned char)at[length + 1]) || at[length + 1] == '#');
         length++)
        name[length] = at[length + 1];
    name[length] = '\0';
    const htmlEntityDesc *entity = htmlEntityLookup((const xmlChar *)name);
    if (at[length + 1] != ';' || (!entity && name[0] != '#')) {
        buffer_printf(out, "&amp;");
        return 1;
    }
    const bool hex = !entity && tolower((unsigned char)name[1]) == 'x';
    const unsigned long code =
        entity ? entity->value : strtoul(name + 1 + hex, NULL, hex ? 16 : 10);
    if (is_xml_character(code))
        buffer_printf(out, "&#%lu;", code);
    return length + 2;
}

static void mend(const char *xml, struct buffer *out)
{
    bool in_cdata = false;
    for (const char *at = xml; *at;) {
        size_t run = 1;
        if (*at == '<' && strncmp(at, "<![CDATA[", 9) == 0)
            in_cdata = true;
        else if (*at == ']' && strncmp(at, "]]>", 3) == 0)
            in_cdata = false;
        if (*at == '&' && !in_cdata) {
            run = mend_reference(at, out);
        } else if (strncmp(at, "\xef\xbf\xbe", 3) == 0 || strncmp(at, "\xef\xbf\xbf", 3) == 0) {
            run = 3;
        } else if ((unsigned char)*at >= ' ' || *at == '\t' || *at == '\n') {
            while ((unsigned char)at[run] >= ' ' && !strchr("<]&\xef", at[run]))
                run++;
            buffer_append(out, at, run);
        }
        at += run;
    }
}

xmlDoc *xml_parse(const char *text, int *line)
{
    struct buffer mended = {0};
    const char *start = text + strspn(text, " \t\n");
    if (strncmp(start, "<?xml ", 6) == 0 && strstr(start, "?>"))
        start = strstr(start, "?>") + 2;
    mend(start, &mended);
    xmlParserCtxt *parser = mended.failed || mended.size > INT_MAX ? NULL : xmlNewParserCtxt();
    xmlDoc *tree =
        parser ? xmlCtxtReadMemory(parser, buffer_text(&mended), (int)mended.size, NULL, "UTF-8",
                                   XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING)
               : NULL;
    const xmlError *error = parser && !tree ? xmlCtxtGetLastError(parser) : NULL;
    *line = error ? error->line : 1;
    xmlFreeParserCtxt(parser);
    buffer_free(&mended);
    return tree;
}

/* With no entities of its own, a document gives each value as one piece of text. */
const char *xml_attribute(const xmlNode *element, const char *name)
{
    for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next)
        if (strcmp((const char *)attribute->name, name) == 0)
            return attribute->children && attribute->children->content
                       ? (const char *)attribute->children->content
                       : "";
    return NULL;
}
