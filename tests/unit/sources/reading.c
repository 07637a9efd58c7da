#include "reading.h"

#include "../unit.h"
#include "base/calendar.h"
#include "base/file.h"
#include "base/text.h"

#include <stdlib.h>

json_t *read_bytes(reader *read, const void *data, size_t size, const char *now,
                   const char *options)
{
    struct problem problem;
    int64_t now_ms;
    REQUIRE(calendar_parse_time(now, &now_ms, &problem));
    json_t *parsed = json_loads(options, 0, NULL);
    REQUIRE(parsed);
    const struct source_document document = {.input = {data, size},
                                             .content_type = "",
                                             .options = parsed,
                                             .language = "de-AT",
                                             .now = now_ms / 1000};
    json_t *value = read(&document, &problem);
    json_decref(parsed);
    return value ? value : json_string(problem.detail);
}

const char *spelled(json_t *value, const char *key)
{
    static char text[4096];
    char *dump = json_dumps(key ? json_object_get(value, key) : value,
                            JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
    for (char *at = dump; at && *at; at++)
        *at = (char)(*at == '"' ? '\'' : *at);
    text_copy(text, sizeof text, json_is_string(value) ? json_string_value(value) : dump ?: "");
    free(dump);
    json_decref(value);
    return text;
}

void read_corpus(const char *name, struct buffer *out)
{
    char path[1024];
    struct problem problem;
    snprintf(path, sizeof path, "%s/%s", getenv("EPAPERD_CORPUS"), name);
    REQUIRE(file_read(path, 1 << 24, out, &problem));
}
