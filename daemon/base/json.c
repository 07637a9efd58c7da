#include "base/json.h"

#include "base/calendar.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

json_t *json_read_text(const void *data, size_t size, struct problem *problem)
{
    struct buffer text = {0};
    json_t *value = NULL;
    if (text_decode(data, size, NULL, &text, problem)) {
        json_error_t error;
        value = json_loadb(buffer_text(&text), text.size, JSON_DECODE_ANY, &error);
        /* An id beyond 64 bits is no reason to refuse a document. */
        if (!value && json_error_code(&error) == json_error_numeric_overflow)
            value = json_loadb(buffer_text(&text), text.size,
                               JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, &error);
        if (!value) {
            problem_set(problem, PROBLEM_MALFORMED, "invalid JSON at line %d, column %d: %s",
                        error.line, error.column,
                        json_error_code(&error) == json_error_null_character
                            ? "text cannot hold \\u0000; remove it"
                            : error.text);
            problem->line = error.line;
            problem->column = error.column;
        }
    }
    buffer_free(&text);
    return value;
}

json_t *json_text_or_null(const char *text)
{
    if (!text || !text[0])
        return json_null();
    json_t *value = json_string(text);
    char *mended = value ? NULL : strdup(text);
    if (mended) {
        text_make_valid(mended);
        value = json_string(mended);
        free(mended);
    }
    return value;
}

json_t *json_time_or_null(int64_t wall_ms)
{
    char text[TIME_TEXT_SIZE];
    if (wall_ms == 0)
        return json_null();
    calendar_format_time(wall_ms, text);
    return json_string_nocheck(text);
}

json_t *json_seconds(int64_t ms)
{
    return ms % 1000 == 0 ? json_integer(ms / 1000) : json_real((double)ms / 1000);
}

const char *json_member_text(const json_t *object, const char *key, const char *fallback)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : fallback;
}

int64_t json_member_integer(const json_t *object, const char *key, int64_t fallback)
{
    const json_t *member = json_object_get(object, key);
    return json_is_integer(member) ? json_integer_value(member) : fallback;
}

const char *json_scalar_text(const json_t *value, char scratch[32])
{
    if (json_is_boolean(value))
        return json_is_true(value) ? "true" : "false";
    if (json_is_integer(value))
        snprintf(scratch, 32, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        snprintf(scratch, 32, "%.15g", json_real_value(value));
    else
        return json_string_value(value);
    return scratch;
}

bool json_write_spool(const json_t *value, struct spool *out, struct problem *problem)
{
    char *text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
    const bool ok =
        text ? spool_append(out, text, strlen(text), problem) : problem_no_memory(problem);
    free(text);
    return ok;
}

static int append_text(const char *text, size_t size, void *buffer)
{
    return buffer_append(buffer, text, size) ? 0 : -1;
}

bool json_write_buffer(const json_t *value, size_t flags, struct buffer *out)
{
    return json_dump_callback(value, append_text, out, flags) == 0;
}
