#include "render/sources/document.h"

#include "base/json.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define WESTERN "WINDOWS-1252"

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

bool document_text(const struct source_document *document, const char *encoding,
                   struct buffer *text, struct problem *problem)
{
    const struct input *input = &document->input;
    char charset[40];
    if (input->size == 0)
        return problem_set(problem, PROBLEM_UNUSABLE, "the reply is empty");
    if (input->size >= 4 &&
        (memcmp(input->data, "PK\3\4", 4) == 0 || memcmp(input->data, "\xd0\xcf\x11\xe0", 4) == 0))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "the reply is an office file or an archive, not text; link to the "
                           "export, such as a spreadsheet's CSV");
    document_parameter(document->content_type, "charset", charset, sizeof charset);
    const char *legacy = encoding && encoding[0] ? encoding : charset;
    /* Servers say UTF-8 or Latin-1 of whatever Windows saved. */
    if (!legacy[0] || strncasecmp(legacy, "utf", 3) == 0 || strcasestr(legacy, "ascii") ||
        strcasecmp(legacy, "iso-8859-1") == 0)
        legacy = WESTERN;
    const bool decoded = text_decode(input->data, input->size, legacy, text, problem);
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

json_t *json_document_read(const struct source_document *document, struct problem *problem)
{
    struct buffer text = {0};
    json_t *value = NULL;
    if (document_text(document, NULL, &text, problem)) {
        if (document_is_web_page(buffer_text(&text)))
            document_refuse(buffer_text(&text), "JSON", problem);
        else
            value = json_read_text(buffer_text(&text), text.size, problem);
    }
    buffer_free(&text);
    return value;
}
