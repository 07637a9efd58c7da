#include "drivers/waveform_file.h"

#include "base/value.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FILE_SIZE_MAX 16384

static bool starts_with(const char *bytes, size_t size, const char *prefix)
{
    return size >= strlen(prefix) && memcmp(bytes, prefix, strlen(prefix)) == 0;
}

/* Waveforms are mostly zeros, and no text of 30 bytes is as short as 60. */
static bool is_raw(const char *bytes, size_t size)
{
    return (size == WAVEFORM_SIZE || size == 2 * WAVEFORM_SIZE) && memchr(bytes, 0, size);
}

/* Only ASCII matters here, so UTF-16 and UTF-32 are read by dropping their marks and zeros. */
static void narrow(char *text, size_t size)
{
    size_t length = 0;
    for (size_t i = starts_with(text, size, "\xEF\xBB\xBF") ? 3 : 0; i < size; i++) {
        bool is_mark = i < 4 && (unsigned char)text[i] >= 0xFE;
        if (text[i] && !is_mark)
            text[length++] = text[i];
    }
    text[length] = '\0';
}

static void blank_comments(char *text)
{
    for (; *text; text++) {
        size_t length = 0;
        if (*text == '#' || strncmp(text, "//", 2) == 0) {
            length = strcspn(text, "\r\n");
        } else if (strncmp(text, "/*", 2) == 0) {
            const char *end = strstr(text + 2, "*/");
            length = end ? (size_t)(end + 2 - text) : strlen(text);
        }
        memset(text, ' ', length);
    }
}

/* In source code a number with no 0x is decimal. -1 for what is not a byte. */
static int read_byte(const char *word, size_t length, bool is_source)
{
    if (!is_source || memchr(word, 'x', length) || memchr(word, 'X', length))
        return value_byte(word, length);
    long number = length <= 3 && strspn(word, "0123456789") == length ? strtol(word, NULL, 10) : -1;
    return number <= UINT8_MAX ? (int)number : -1;
}

/* In C only what lies between braces counts, and in Python what lies between brackets. */
static bool parse_text(char *text, uint8_t *bytes, size_t *count, struct panel_error *error)
{
    blank_comments(text);
    const char *brackets = strchr(text, '{') ? "{}" : strchr(text, '[') ? "[]" : "";
    bool is_source = *brackets, inside = !is_source;
    while (*(text += strspn(text, " \t\r\n,;"))) {
        if (strchr(brackets, *text)) {
            inside = *text++ == brackets[0];
            continue;
        }
        size_t length = 1 + strcspn(text + 1, " \t\r\n,;{}[]");
        int byte = read_byte(text, length, is_source);
        if (inside && byte < 0)
            return panel_fail(error, "word %zu is not a byte: write each like %s", *count + 1,
                              is_source ? "0x1F" : "1F or 0x1F");
        if (inside && (*count)++ < 2 * WAVEFORM_SIZE)
            *bytes++ = (uint8_t)byte;
        text += length;
    }
    return true;
}

bool waveform_file_load(struct panel_settings *settings, struct panel_error *error)
{
    const char *path = settings->waveform_file;
    FILE *file = fopen(path, "rbe");
    if (!file)
        return panel_fail(error, "cannot read %s (%s): check waveform_file", path, strerror(errno));
    char text[FILE_SIZE_MAX + 1];
    size_t size = fread(text, 1, sizeof text, file);
    fclose(file);
    if (size > FILE_SIZE_MAX)
        return panel_fail(error, "%s is too long for a waveform: keep only its bytes", path);

    size_t count = 0;
    if (is_raw(text, size)) {
        memcpy(settings->waveforms, text, size);
        count = size;
    } else {
        narrow(text, size);
        if (!parse_text(text, (uint8_t *)settings->waveforms, &count, error))
            return panel_fail(error, "%s: %s", path, error->message);
    }
    if (count != WAVEFORM_SIZE && count != 2 * WAVEFORM_SIZE)
        return panel_fail(error,
                          "%s holds %zu bytes: give the %d of a full refresh, and optionally the "
                          "%d of a partial one after them",
                          path, count, WAVEFORM_SIZE, WAVEFORM_SIZE);
    settings->waveform_count = (int)(count / WAVEFORM_SIZE);
    return true;
}
