#include "render/picture/pdf/integrity.h"

#include "render/picture/bytes.h"

#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

/* One page of a book must not cost the unpacking of all of it. */
#define MOST_CHECKED_BYTES (16 << 20)
#define DICTIONARY_REACH 200

bool pdf_is_whole(const struct input *input)
{
    for (size_t end = input->size; end >= 5; end--) {
        const uint8_t *word = input->data + end - 5;
        if (memcmp(word, "%%EOF", 5) == 0)
            return true;
        if (memcmp(word, "0 obj", 5) == 0)
            break;
    }
    return false;
}

static const uint8_t *find(const uint8_t *from, const uint8_t *end, const char *text)
{
    return memmem(from, (size_t)(end - from), text, strlen(text));
}

/* Some writers leave the checksum out, so running dry is no fault. */
static bool inflates(const uint8_t *data, const uint8_t *end, int64_t *budget)
{
    z_stream stream = {.next_in = data, .avail_in = (uInt)(end - data)};
    int status = inflateInit(&stream);
    while (status == Z_OK && *budget > 0) {
        uint8_t piece[16384];
        stream.next_out = piece;
        stream.avail_out = sizeof piece;
        status = inflate(&stream, Z_NO_FLUSH);
        *budget -= (int64_t)(sizeof piece - stream.avail_out);
    }
    inflateEnd(&stream);
    return status != Z_DATA_ERROR;
}

bool pdf_streams_are_sound(const struct input *input)
{
    const uint8_t *at = input->data, *end = at + input->size, *word;
    int64_t budget = find(at, end, "/Encrypt") ? 0 : MOST_CHECKED_BYTES;
    while (budget > 0 && (word = find(at, end, "stream"))) {
        const uint8_t *data = word + strlen("stream"), *close = find(data, end, "endstream");
        if (!close)
            break;
        while (*data == '\r' || *data == '\n')
            data++;
        const uint8_t *dictionary = word - at > DICTIONARY_REACH ? word - DICTIONARY_REACH : at;
        const bool zlib_header = (*data & 0x8f) == Z_DEFLATED && big16(data) % 31 == 0;
        if (zlib_header && find(dictionary, word, "/FlateDecode") &&
            !inflates(data, close, &budget))
            return false;
        at = close + strlen("endstream");
    }
    return true;
}
