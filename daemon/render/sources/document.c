#include "render/sources/document.h"

#include "base/json.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define WESTERN "WINDOWS-1252"
/* Other scripts have whole words beyond ASCII; Western languages, a letter or three. */
#define LONGEST_WESTERN_RUN 4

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

/*
 * Shift JIS is pairs of bytes, half of them ASCII, whose first would be Western punctuation.
 * Those that start kana are the rarest punctuation, so two of them are enough.
 */
static bool looks_japanese(const struct input *input)
{
    int run = 0;
    for (size_t i = 0; i + 1 < input->size && run <= LONGEST_WESTERN_RUN; i++) {
        const uint8_t first = input->data[i];
        if (first < 0x81 || first > 0x9f || input->data[i + 1] < 0x40) {
            run = 0;
            continue;
        }
        run += first == 0x82 || first == 0x83 ? 3 : 1;
        i++;
    }
    return run > LONGEST_WESTERN_RUN;
}

/* Text that is not UTF-8 and does not say what it is. */
static bool decode_unlabelled(const struct input *input, struct buffer *text,
                              struct problem *problem)
{
    const char *bytes = (const char *)input->data;
    size_t good = 0, bad = 0, run = 0, longest_run = 0;
    for (size_t i = 0, valid_until = 0; i < input->size; i++) {
        if (i >= valid_until)
            valid_until = i + text_valid_length(bytes + i, input->size - i);
        bad += i == valid_until;
        good += i < valid_until && input->data[i] >= 0xc0;
        run = input->data[i] >= 0xa1 ? run + 1 : 0;
        longest_run = run > longest_run ? run : longest_run;
    }
    /* UTF-8 in which a character was cut in two, as happens to shortened summaries. */
    if (good > bad) {
        const size_t mark = memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
        if (!buffer_append(text, bytes + mark, input->size - mark))
            return problem_no_memory(problem);
        text_make_valid((char *)text->data);
        return true;
    }
    if (longest_run <= LONGEST_WESTERN_RUN && !looks_japanese(input) &&
        text_decode(bytes, input->size, WESTERN, text, problem))
        return true;
    return problem_set(problem, PROBLEM_UNUSABLE,
                       "the text is neither Unicode nor Western European; save it as UTF-8, or "
                       "give the source an \"encoding\" such as \"windows-1251\", \"gbk\" or "
                       "\"cp932\"");
}

static bool decode(const struct source_document *document, const char *declared,
                   struct buffer *text, struct problem *problem)
{
    const struct input *input = &document->input;
    char charset[40];
    document_parameter(document->content_type, "charset", charset, sizeof charset);
    const char *chosen = json_member_text(document->options, "encoding", NULL);
    const char *said = declared && declared[0] ? declared : charset;
    if (chosen || memchr(input->data, 0, input->size) ||
        text_valid_length((const char *)input->data, input->size) == input->size)
        return text_decode(input->data, input->size, chosen ? chosen : WESTERN, text, problem);
    /* Servers say UTF-8 or Latin-1 of whatever Windows saved. */
    if (!said[0] || strncasecmp(said, "utf", 3) == 0 || strcasestr(said, "ascii"))
        return decode_unlabelled(input, text, problem);
    return text_decode(input->data, input->size,
                       strcasecmp(said, "iso-8859-1") == 0 ? WESTERN : said, text, problem);
}

bool document_text(const struct source_document *document, const char *declared,
                   struct buffer *text, struct problem *problem)
{
    const struct input *input = &document->input;
    if (input->size == 0)
        return problem_set(problem, PROBLEM_UNUSABLE, "the reply is empty");
    if (input->size >= 4 &&
        (memcmp(input->data, "PK\3\4", 4) == 0 || memcmp(input->data, "\xd0\xcf\x11\xe0", 4) == 0))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "the reply is an office file or an archive, not text; link to the "
                           "export, such as a spreadsheet's CSV");
    const bool decoded = decode(document, declared, text, problem);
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

json_t *json_document_read(const struct source_document *document, struct problem *problem)
{
    struct buffer text = {0};
    json_t *value = NULL;
    if (document_text(document, NULL, &text, problem)) {
        blank_nuls(&text);
        if (document_is_web_page(buffer_text(&text)))
            document_refuse(buffer_text(&text), "JSON", problem);
        else
            value = json_read_text(buffer_text(&text), text.size, problem);
    }
    buffer_free(&text);
    return value;
}
