#include "render/sources/document.h"

#include "base/json.h"
#include "base/text.h"
#include "render/sources/charset.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

void document_parameter(const char *text, const char *name, char *value, size_t capacity)
{
    const char *found = strcasestr(text, name);
    const char *start = found ? found + strlen(name) : "";
    start += strspn(start, " =\"'");
    snprintf(value, capacity, "%.*s", (int)strcspn(start, " ;\"'?/\r\n"), start);
}

/* CR CR LF comes of converting a Windows file to Windows once more. */
static void unify_line_ends(struct buffer *text)
{
    size_t kept = 0;
    for (size_t i = 0; i < text->size; i++) {
        const uint8_t *at = text->data + i;
        if (at[0] != '\r')
            text->data[kept++] = at[0];
        else if (at[1] != '\n' && (at[1] != '\r' || at[2] != '\n'))
            text->data[kept++] = '\n';
    }
    /* DOS ends a file in Ctrl-Z, and some writers pad it with zeros. */
    while (kept > 0 && (text->data[kept - 1] == 0x1a || text->data[kept - 1] == 0))
        kept--;
    text->size = kept;
    text->data[kept] = '\0';
}

bool document_text(const struct source_document *document, const char *declared,
                   struct buffer *text, struct problem *problem)
{
    const struct input *input = &document->input;
    if (input->size == 0)
        return problem_set(problem, PROBLEM_UNUSABLE, "the reply is empty");
    if (input->size >= 4 &&
        (memcmp(input->data, "PK\3\4", 4) == 0 || memcmp(input->data, "\xd0\xcf\x11\xe0", 4) == 0))
        return problem_set(
            problem, PROBLEM_UNUSABLE,
            "the reply is an office file or an archive, not text; a spreadsheet must be xlsx, ods "
            "or CSV, with no password, and its source of the type csv");
    char charset[40];
    document_parameter(document->content_type, "charset", charset, sizeof charset);
    const bool decoded =
        charset_decode(input, json_member_text(document->options, "encoding", NULL),
                       declared && declared[0] ? declared : charset, text, problem);
    if (decoded)
        unify_line_ends(text);
    if (text->size && memchr(text->data, 0, text->size))
        return problem_set(problem, PROBLEM_UNUSABLE, "the reply is a binary file, not text");
    return decoded;
}

bool document_is_web_page(const char *text)
{
    static const char *const openings[] = {"<!doctype html", "<html", "<head", "<body", "<h1",
                                           "<title",         "<meta", "<div",  "<p>",   "<br",
                                           "<script",        "<!--"};
    text += strspn(text, " \t\n");
    for (size_t i = 0; i < COUNT_OF(openings); i++)
        if (strncasecmp(text, openings[i], strlen(openings[i])) == 0)
            return true;
    return false;
}

bool document_refuse(const char *text, const char *wanted, struct problem *problem)
{
    if (document_is_web_page(text))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "the reply is a web page, not %s; check that the URL is that of the "
                           "file itself and needs no login",
                           wanted);
    return problem_set(problem, PROBLEM_UNUSABLE, "the reply is not %s; check the URL and the type",
                       wanted);
}

/* A NUL has no place in a C string, and is no reason to refuse a document. */
static void blank_nuls(struct buffer *text)
{
    for (char *at = (char *)text->data; at && (at = strchr(at, '\\')) && at[1]; at += 2)
        if (strncmp(at, "\\u0000", 6) == 0)
            at[4] = '2';
}

json_t *document_parse_json(struct buffer *text, struct problem *problem)
{
    blank_nuls(text);
    if (!document_is_web_page(buffer_text(text)))
        return json_read_text(buffer_text(text), text->size, problem);
    document_refuse(buffer_text(text), "JSON", problem);
    return NULL;
}

json_t *json_document_read(const struct source_document *document, struct problem *problem)
{
    struct buffer text = {0};
    json_t *value =
        document_text(document, NULL, &text, problem) ? document_parse_json(&text, problem) : NULL;
    buffer_free(&text);
    return value;
}
