#include "render/picture/wrapping.h"

#include "base/text.h"
#include "render/picture/format.h"

#include <ctype.h>
#include <inttypes.h>
#include <nettle/base64.h>
#include <stdlib.h>
#include <strings.h>

#define ZLIB_CONST
#include <zlib.h>

#define PIECE 4096
#define GZIP_WINDOW (16 + MAX_WBITS)
#define SHORTEST_BARE_BASE64 32

static bool gunzip(const struct input *input, int64_t limit, struct buffer *out,
                   struct problem *problem)
{
    z_stream stream = {.next_in = input->data, .avail_in = (uInt)input->size};
    if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK)
        return problem_no_memory(problem);
    int status = Z_OK;
    while (status == Z_OK && (int64_t)out->size <= limit && !out->failed) {
        uint8_t piece[PIECE];
        stream.next_out = piece;
        stream.avail_out = sizeof piece;
        status = inflate(&stream, Z_NO_FLUSH);
        buffer_append(out, piece, sizeof piece - stream.avail_out);
    }
    inflateEnd(&stream);
    if (out->failed)
        return problem_no_memory(problem);
    if ((int64_t)out->size > limit)
        return problem_set(problem, PROBLEM_TOO_LARGE,
                           "the gzip file is too large: it unpacks to more than %" PRId64
                           " bytes. Send a smaller picture",
                           limit);
    return status == Z_STREAM_END ||
           problem_set(problem, PROBLEM_UNUSABLE,
                       "the gzip (or SVGZ) file is truncated or damaged. Send the whole file");
}

/* UTF-16 and UTF-32 without a mark show in the zeros between the first two letters. */
static bool is_wide_text(const struct input *input)
{
    if (HAS_LITERAL(input, 0, "\xff\xfe") || HAS_LITERAL(input, 0, "\xfe\xff") ||
        HAS_LITERAL(input, 0, "\0\0\xfe\xff"))
        return true;
    const uint8_t *data = input->data;
    if (input->size < 8)
        return false;
    for (size_t unit = 2; unit <= 4; unit *= 2) {
        for (size_t low = 0; low < unit; low += unit - 1) {
            bool matches = true;
            for (size_t i = 0; i < 8; i++)
                matches &= i % unit == low ? isprint(data[i]) || isspace(data[i]) : data[i] == 0;
            if (matches)
                return true;
        }
    }
    return false;
}

/* Without the white space and the quotes that come with copying and pasting. */
static struct input trimmed(const struct input *input)
{
    struct input text = *input;
    for (; text.size && isspace(text.data[0]); text.size--)
        text.data++;
    while (text.size && (isspace(text.data[text.size - 1]) || !text.data[text.size - 1]))
        text.size--;
    if (text.size >= 2 && (text.data[0] == '"' || text.data[0] == '\'') &&
        text.data[text.size - 1] == text.data[0]) {
        text.data++;
        text.size -= 2;
    }
    return text;
}

/* Percent-decodes the character at *at, and moves past it. */
static uint8_t next_character(const struct input *text, size_t *at)
{
    const uint8_t *here = text->data + (*at)++;
    if (*here != '%' || text->size - *at < 2 || !isxdigit(here[1]) || !isxdigit(here[2]))
        return *here;
    *at += 2;
    return (uint8_t)strtoul((char[]){(char)here[1], (char)here[2], 0}, NULL, 16);
}

/* Either alphabet, wrapped or not, padded or not. `out` already has room. */
static bool decode_base64(const struct input *text, struct buffer *out)
{
    struct base64_decode_ctx state;
    base64_decode_init(&state);
    size_t released = 0;
    for (size_t at = 0; at < text->size;) {
        char piece[PIECE];
        size_t count = 0, decoded;
        while (count < sizeof piece && at < text->size) {
            const char letter = (char)next_character(text, &at);
            if (letter != '=')
                piece[count++] = (char)(letter == '-' ? '+' : letter == '_' ? '/' : letter);
        }
        if (!base64_decode_update(&state, &decoded, out->data + out->size, count, piece))
            return false;
        out->size += decoded;
        input_release(text, &released, at);
    }
    out->data[out->size] = 0;
    return true;
}

static bool read_data_uri(const struct input *uri, struct buffer *out, struct problem *problem)
{
    const uint8_t *comma = memchr(uri->data, ',', uri->size);
    const size_t header = comma ? (size_t)(comma - uri->data) + 1 : uri->size;
    const struct input payload = {uri->data + header, uri->size - header, uri->mapped};
    if (payload.size == 0)
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "the data URI is truncated: it has no data after a comma. It should "
                           "look like data:image/png;base64,iVBOR...");
    if (!buffer_reserve(out, payload.size))
        return problem_no_memory(problem);
    const struct input type = trimmed(&(struct input){uri->data, header - 1, false});
    if (type.size > 6 && strncasecmp((const char *)type.data + type.size - 6, "base64", 6) == 0)
        return (decode_base64(&payload, out) && out->size > 0) ||
               problem_set(problem, PROBLEM_UNUSABLE,
                           "the data URI is damaged: what follows the comma is not base64. Encode "
                           "the picture again");
    for (size_t at = 0; at < payload.size;)
        out->data[out->size++] = next_character(&payload, &at);
    out->data[out->size] = 0;
    return true;
}

/* Many words are valid base64, so it counts only when a picture comes out. */
static bool read_bare_base64(const struct input *text, struct buffer *out)
{
    return text->size >= SHORTEST_BARE_BASE64 && buffer_reserve(out, text->size) &&
           decode_base64(text, out) && format_detect(&(struct input){out->data, out->size, false});
}

static enum unwrapped outcome(bool ok)
{
    return ok ? UNWRAPPED : UNWRAP_FAILED;
}

enum unwrapped unwrap(const struct input *input, const struct render_limits *limits,
                      struct buffer *out, struct problem *problem)
{
    if (HAS_LITERAL(input, 0, "\x1f\x8b"))
        return outcome(gunzip(input, limits->body_bytes, out, problem));
    if (HAS_LITERAL(input, 0, "\xef\xbb\xbf"))
        return outcome(buffer_append(out, input->data + 3, input->size - 3) ||
                       problem_no_memory(problem));
    if (is_wide_text(input))
        return outcome(
            text_decode(input->data, input->size, NULL, out, problem) ||
            (!out->failed &&
             problem_set(
                 problem, PROBLEM_UNUSABLE,
                 "the file starts as UTF-16 or UTF-32 text but is truncated or damaged. Save it "
                 "as UTF-8")));
    const struct input text = trimmed(input);
    if (text.size >= 5 && strncasecmp((const char *)text.data, "data:", 5) == 0)
        return outcome(read_data_uri(&text, out, problem));
    return read_bare_base64(&text, out) ? UNWRAPPED : NOT_WRAPPED;
}
