/* The half of text.h that deals with encodings. */
#include "base/text.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

/* The length of the UTF-8 character at `bytes`, or 0 if it is not one. */
static size_t character_length(const uint8_t *bytes, size_t available)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80)
        return 1;
    const size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4 || length > available)
        return 0;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < least[length] || code > 0x10ffff || surrogate ? 0 : length;
}

size_t text_valid_length(const char *text, size_t size)
{
    size_t at = 0;
    while (at < size) {
        const size_t length = character_length((const uint8_t *)text + at, size - at);
        if (length == 0)
            break;
        at += length;
    }
    return at;
}

void text_make_valid(char *text)
{
    const size_t size = strlen(text);
    for (size_t at = 0; (at += text_valid_length(text + at, size - at)) < size;)
        text[at] = '?';
}

/* With no mark, the zero bytes of a first ASCII character give a wide encoding away. */
static const char *wide_encoding(const uint8_t *bytes, size_t size)
{
    const bool marked_little = size >= 2 && bytes[0] == 0xff && bytes[1] == 0xfe;
    const bool marked_big = size >= 2 && bytes[0] == 0xfe && bytes[1] == 0xff;
    const bool little = marked_little || (size >= 2 && bytes[0] && !bytes[1]);
    if (size >= 4 && !bytes[0] && !bytes[1] && bytes[3])
        return "UTF-32BE";
    if (size >= 4 && little && !bytes[2] && !bytes[3])
        return "UTF-32LE";
    if (marked_big || (size >= 2 && !bytes[0] && bytes[1]))
        return "UTF-16BE";
    return little ? "UTF-16LE" : NULL;
}

static bool refuse_at(const char *good, size_t size, const char *encoding, struct problem *problem)
{
    int line = 1, column = 1;
    for (size_t i = 0; i < size; i++) {
        column = good[i] == '\n' ? 1 : column + ((good[i] & 0xc0) != 0x80);
        line += good[i] == '\n';
    }
    problem_set(problem, PROBLEM_MALFORMED,
                "line %d, column %d: the text is not valid %s; save the file as UTF-8", line,
                column, encoding);
    problem->line = line;
    problem->column = column;
    return false;
}

static bool convert(const void *data, size_t size, const char *encoding, struct buffer *out,
                    struct problem *problem)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return problem_set(problem, PROBLEM_UNSUPPORTED,
                           "the text encoding \"%.40s\" is not known; use UTF-8", encoding);
    char *from = (char *)data;
    bool valid = true;
    while (size > 0 && valid) {
        char piece[4096], *to = piece;
        size_t room = sizeof piece;
        valid = iconv(converter, &from, &size, &to, &room) != (size_t)-1 || errno == E2BIG;
        buffer_append(out, piece, sizeof piece - room);
    }
    iconv_close(converter);
    return valid || refuse_at(buffer_text(out), out->size, encoding, problem);
}

bool text_decode(const void *data, size_t size, const char *legacy, struct buffer *out,
                 struct problem *problem)
{
    static const char mark[] = "\xef\xbb\xbf";
    const size_t start = out->size;
    const char *encoding = wide_encoding(data, size);
    if (!encoding) {
        const size_t valid = text_valid_length(data, size);
        const bool marked = size >= 3 && memcmp(data, mark, 3) == 0;
        if (valid < size && (!legacy || marked))
            return refuse_at(data, valid, "UTF-8", problem);
        encoding = valid < size ? legacy : NULL;
    }
    if (!encoding)
        buffer_append(out, data, size);
    else if (!convert(data, size, encoding, out, problem))
        return false;
    if (!buffer_reserve(out, 0))
        return problem_no_memory(problem);
    /* Files that were converted twice carry two marks. */
    size_t skip = 0;
    while (out->size - start - skip >= 3 && memcmp(out->data + start + skip, mark, 3) == 0)
        skip += 3;
    out->size -= skip;
    memmove(out->data + start, out->data + start + skip, out->size - start + 1);
    return true;
}

bool text_starts_as_json_object(const void *data, size_t size)
{
    /* strchr also finds the zero bytes of a wide encoding. */
    const char *bytes = data;
    size_t at = 0;
    while (at < size && strchr(" \t\r\n\xef\xbb\xbf\xfe\xff", bytes[at]))
        at++;
    return at < size && bytes[at] == '{';
}
