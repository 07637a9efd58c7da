#include "base/warnings.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define MOST_WARNINGS 32
#define SENTENCE_SIZE 512

static void __attribute__((format(printf, 2, 0)))
format_sentence(char sentence[SENTENCE_SIZE], const char *format, va_list arguments)
{
    vsnprintf(sentence, SENTENCE_SIZE, format, arguments);
    text_make_valid(sentence);
}

void warnings_add(struct warnings *warnings, const char *format, ...)
{
    char sentence[SENTENCE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_sentence(sentence, format, arguments);
    va_end(arguments);
    for (const char *known = NULL; (known = warnings_next(warnings, known));)
        if (strcmp(known, sentence) == 0)
            return;
    if (warnings->count < MOST_WARNINGS)
        warnings->count += buffer_append(&warnings->text, sentence, strlen(sentence) + 1);
}

void warnings_add_all(struct warnings *warnings, const struct warnings *more)
{
    for (const char *each = NULL; (each = warnings_next(more, each));)
        warnings_add(warnings, "%s", each);
}

const char *warnings_next(const struct warnings *warnings, const char *previous)
{
    return buffer_next_text(&warnings->text, previous);
}

bool warnings_equal(const struct warnings *one, const struct warnings *other)
{
    return one->text.size == other->text.size &&
           memcmp(buffer_text(&one->text), buffer_text(&other->text), one->text.size) == 0;
}

void warnings_free(struct warnings *warnings)
{
    buffer_free(&warnings->text);
    warnings->count = 0;
}

void warnings_add_json(struct warnings *warnings, const json_t *array)
{
    for (size_t i = 0; i < json_array_size(array); i++)
        if (json_is_string(json_array_get(array, i)))
            warnings_add(warnings, "%s", json_string_value(json_array_get(array, i)));
}

json_t *warnings_to_json(const struct warnings *warnings)
{
    json_t *array = json_array();
    for (const char *each = NULL; (each = warnings_next(warnings, each));)
        json_array_append_new(array, json_string(each));
    return array;
}

void warnings_array_add(json_t *array, const char *format, ...)
{
    if (json_array_size(array) >= MOST_WARNINGS)
        return;
    char sentence[SENTENCE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_sentence(sentence, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < json_array_size(array); i++) {
        const char *known = json_string_value(json_array_get(array, i));
        if (known && strcmp(known, sentence) == 0)
            return;
    }
    json_array_append_new(array, json_string(sentence));
}
