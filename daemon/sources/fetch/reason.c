#include "sources/fetch/reason.h"

#include "base/redact.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEEPEST 3

static const char *in_json(const json_t *value, int depth)
{
    static const char *const keys[] = {"reason", "message", "error_description", "detail", "error",
                                       "errors", "title"};
    const char *found = json_string_value(value);
    if (json_is_array(value) && depth < DEEPEST)
        return in_json(json_array_get(value, 0), depth + 1);
    for (size_t i = 0; !found && depth < DEEPEST && i < COUNT_OF(keys); i++)
        found = in_json(json_object_get(value, keys[i]), depth + 1);
    return found;
}

/* The message of S3 or a WebDAV server, or the title of a page unless that is only the status. */
static char *in_markup(const char *text, long status)
{
    char number[24];
    snprintf(number, sizeof number, "%ld", status);
    const char *message = strcasestr(text, "message>"), *title = strcasestr(text, "<title>");
    const char *start = message ? message + strlen("message>")
                        : title ? title + strlen("<title>")
                                : "";
    char *words = strndup(start, strcspn(start, "<"));
    if (words && !message && strstr(words, number))
        words[0] = '\0';
    return words;
}

/* A new string, or NULL. */
static char *words_of(const struct buffer *body, long status)
{
    const char *text = buffer_text(body) + strspn(buffer_text(body), " \t\r\n");
    if (strlen(buffer_text(body)) < body->size)
        return NULL;
    if (*text == '<')
        return in_markup(text, status);
    if (*text != '{' && *text != '[')
        return strdup(text);
    json_t *value = json_loads(text, 0, NULL);
    const char *found = in_json(value, 0);
    char *words = found ? strdup(found) : NULL;
    json_decref(value);
    return words;
}

void reason_find(const struct buffer *body, long status, const json_t *hidden,
                 char reason[REASON_SIZE])
{
    char *words = words_of(body, status);
    reason[0] = '\0';
    if (!words)
        return;
    /* Before it is shortened, which could leave half a secret. */
    redact_text(words, hidden);
    char *line = text_trim(words);
    line[strcspn(line, "\r\n")] = '\0';
    text_make_valid(line);
    for (char *at = line; *at; at++)
        *at = (char)((unsigned char)*at < ' ' || *at == 0x7f ? ' ' : *at);
    if (!text_copy(reason, REASON_SIZE - strlen("..."), line))
        memcpy(reason + strlen(reason), "...", sizeof "...");
    free(words);
}
