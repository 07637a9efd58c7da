#include "base/redact.h"

#include "base/file.h"
#include "base/unescape.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define SHORTEST_PATTERN 4
/* Room for the letters of escapes that are not complete yet, one inside another. */
#define SLACK (4 * LONGEST_ESCAPE)

/* A document as units of one, two or four bytes. */
struct text {
    uint8_t *data;
    size_t size, width;
    bool big_endian;
};

/* A secret with its own escapes undone, as they are in the text. */
struct pattern {
    struct letter *memory;
    const struct letter *letters;
    size_t count;
};

/* By its byte-order mark, or by the zeros of a first letter in ASCII. */
static struct text text_of(void *data, size_t size)
{
    struct text text = {data, size, 1, false};
    const uint8_t *at = data;
    if (size < 4)
        return text;
    const bool little = (at[0] == 0xff && at[1] == 0xfe) || (at[0] && !at[1]);
    text.big_endian = (at[0] == 0xfe && at[1] == 0xff) || !at[0];
    if (little)
        text.width = at[2] || at[3] ? 2 : 4;
    else if (text.big_endian)
        text.width = at[1] ? 2 : 4;
    return text;
}

static size_t byte_place(const struct text *text, size_t start, size_t significance)
{
    return start + (text->big_endian ? text->width - 1 - significance : significance);
}

static uint32_t unit_at(const struct text *text, size_t start)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < text->width; i++)
        unit |= (uint32_t)text->data[byte_place(text, start, i)] << 8 * i;
    return unit;
}

static void overwrite(const struct text *text, size_t start, size_t end)
{
    memset(text->data + start, 0, end - start);
    for (; start < end; start += text->width)
        text->data[byte_place(text, start, 0)] = '*';
}

static bool is_quoting(uint32_t code)
{
    return code == '"' || code == '\\';
}

static bool pattern_make(struct pattern *pattern, const char *secret)
{
    struct letter *letters = calloc(strlen(secret) + 1, sizeof *letters);
    size_t count = 0, first = 0;
    for (; letters && *secret; secret++) {
        letters[count].code = (uint8_t)*secret;
        count = unescape_last(letters, count + 1);
    }
    /* At either end these may be the document's own, which it needs. */
    while (count > 0 && is_quoting(letters[count - 1].code))
        count--;
    while (first < count && is_quoting(letters[first].code))
        first++;
    *pattern = (struct pattern){letters, letters ? letters + first : NULL, count - first};
    return letters != NULL;
}

/* In a form, a space is a plus. */
static bool is_same_letter(uint32_t wanted, uint32_t found)
{
    return wanted == found || (found == LETTER_FOREIGN && wanted >= 0x80) ||
           (wanted == ' ' && found == '+') || (wanted == '+' && found == ' ');
}

static bool ends_with(const struct letter *letters, size_t count, const struct pattern *pattern)
{
    if (pattern->count > count || pattern->count < SHORTEST_PATTERN)
        return false;
    for (size_t i = 1; i <= pattern->count; i++)
        if (!is_same_letter(pattern->letters[pattern->count - i].code, letters[count - i].code))
            return false;
    return true;
}

/* A match covers whole escapes, so the document stays well formed. */
static bool redact_spellings(const struct text *text, const char *secret)
{
    struct pattern pattern;
    const size_t kept = strlen(secret) + SLACK;
    struct letter *letters = calloc(2 * kept, sizeof *letters);
    const bool ok = pattern_make(&pattern, secret) && letters;
    for (size_t at = 0, count = 0; ok && at + text->width <= text->size; at += text->width) {
        if (count == 2 * kept) {
            memcpy(letters, letters + kept, kept * sizeof *letters);
            count = kept;
        }
        letters[count] = (struct letter){unit_at(text, at), at};
        count = unescape_last(letters, count + 1);
        if (ends_with(letters, count, &pattern)) {
            overwrite(text, letters[count - pattern.count].start, at + text->width);
            count = 0;
        }
    }
    free(pattern.memory);
    free(letters);
    return ok;
}

/* For where its first letters and those before it happen to look like an escape. */
static void redact_verbatim(const struct text *text, const char *secret)
{
    const size_t length = strlen(secret);
    for (uint8_t *at = text->data;
         (at = memmem(at, text->size - (size_t)(at - text->data), secret, length)); at += length)
        memset(at, '*', length);
}

/* False when memory ran out. */
static bool redact_bytes(void *data, size_t size, const json_t *secrets)
{
    const struct text text = text_of(data, size);
    bool ok = true;
    for (size_t i = 0; i < json_array_size(secrets); i++) {
        const char *secret = json_string_value(json_array_get(secrets, i));
        ok &= redact_spellings(&text, secret);
        redact_verbatim(&text, secret);
    }
    return ok;
}

void redact_text(char *text, const json_t *secrets)
{
    if (!redact_bytes(text, strlen(text), secrets))
        memset(text, '*', strlen(text));
}

bool redact_spool(const struct spool *spool, const json_t *secrets, struct problem *problem)
{
    if (spool->size == 0 || json_array_size(secrets) == 0)
        return true;
    char *data = mmap(NULL, spool->size, PROT_READ | PROT_WRITE, MAP_SHARED, spool->fd, 0);
    if (data == MAP_FAILED)
        return file_problem(problem, "read", "a fetched document");
    const bool ok = redact_bytes(data, spool->size, secrets);
    munmap(data, spool->size);
    return ok || problem_no_memory(problem);
}

void redact_labels(struct fetch_labels *labels, const json_t *secrets)
{
    redact_text(labels->content_type, secrets);
    redact_text(labels->etag, secrets);
    redact_text(labels->last_modified, secrets);
    redact_text(labels->location, secrets);
}

static json_t *redacted_string(const char *text, const json_t *secrets)
{
    char *copy = strdup(text);
    if (copy)
        redact_text(copy, secrets);
    json_t *string = json_string(copy);
    free(copy);
    return string ? string : json_null();
}

static json_t *redacted_copy(json_t *value, const json_t *secrets)
{
    const char *key;
    size_t index;
    json_t *member, *copy;
    switch (json_typeof(value)) {
    case JSON_STRING:
        return redacted_string(json_string_value(value), secrets);
    case JSON_ARRAY:
        copy = json_array();
        json_array_foreach (value, index, member)
            json_array_append_new(copy, redacted_copy(member, secrets));
        return copy;
    case JSON_OBJECT:
        copy = json_object();
        json_object_foreach (value, key, member) {
            json_t *name = redacted_string(key, secrets);
            json_object_set_new(copy, json_string_value(name), redacted_copy(member, secrets));
            json_decref(name);
        }
        return copy;
    default:
        return json_incref(value);
    }
}

json_t *redact_value(json_t *value, const json_t *secrets)
{
    if (!value || json_array_size(secrets) == 0)
        return value;
    json_t *copy = redacted_copy(value, secrets);
    json_decref(value);
    return copy;
}
